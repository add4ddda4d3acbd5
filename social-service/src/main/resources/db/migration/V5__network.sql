ALTER TABLE communities
    ADD guidelines     text,
    ADD avatar_cid     text,
    ADD banner_cid     text,
    -- Who may do what in which collection.
    ADD rules          text NOT NULL DEFAULT '[]',
    ADD account_status text NOT NULL DEFAULT 'active';

CREATE INDEX communities_by_handle ON communities (handle);

-- Earlier releases serve every row of `communities`, so the private ones lie where those do not look.
CREATE TABLE private_communities (LIKE communities INCLUDING ALL);
CREATE VIEW all_communities AS SELECT * FROM communities UNION ALL SELECT * FROM private_communities;
ALTER TABLE roles DROP CONSTRAINT roles_community_did_fkey;
ALTER TABLE members DROP CONSTRAINT members_community_did_fkey;
ALTER TABLE decisions DROP CONSTRAINT decisions_community_did_fkey;
ALTER TABLE records DROP CONSTRAINT records_community_did_fkey;

-- It was found in the repository, and not written through us.
ALTER TABLE records ADD taken_in boolean NOT NULL DEFAULT false;

-- The order in which a PDS lists records.
CREATE INDEX records_by_key ON records (community_did, collection, rkey COLLATE "C");

-- For a pinned account: the PDS that its DID document named then. Another one there means that it has moved.
ALTER TABLE community_accounts ADD document_pds text;
-- A takedown used to be taken for a wrong password, so each gets one more try.
UPDATE community_accounts SET password_refused = false WHERE password_refused;

ALTER TABLE members
    -- The app through which they asked to join.
    ADD requested_by   text,
    ADD account_status text NOT NULL DEFAULT 'active';
CREATE INDEX members_by_handle ON members (handle);

-- The proofs in each community's repository.
CREATE TABLE proofs (
    community_did text NOT NULL,
    rkey          text COLLATE "C" NOT NULL,
    member_did    text NOT NULL,
    -- Null while the key is only reserved, and empty if the proof has yet to be read.
    cid           text,
    PRIMARY KEY (community_did, rkey)
);
CREATE INDEX proofs_by_member ON proofs (member_did, community_did);
INSERT INTO proofs SELECT community_did, user_id::text, did, '' FROM members
WHERE role IS NOT NULL AND membership_uri IS NOT NULL;

-- Memberships that have ended here, and that the community's repository may still tell of.
CREATE TABLE departures (
    community_did text NOT NULL,
    member_did    text NOT NULL,
    PRIMARY KEY (community_did, member_did)
);

CREATE TABLE bans (
    community_did text        NOT NULL,
    user_id       uuid        NOT NULL,
    id            uuid        NOT NULL,
    member_did    text        NOT NULL,
    made_by       text        NOT NULL,
    reason        text,
    made_at       timestamptz NOT NULL,
    PRIMARY KEY (user_id, community_did)
);
CREATE INDEX bans_in_order ON bans (community_did, id);

CREATE TABLE invitations (LIKE bans INCLUDING ALL);

-- The accounts that we follow: communities and their members.
CREATE TABLE accounts (
    did        text PRIMARY KEY,
    -- Both null until they have been looked up.
    pds        text,
    handle     text,
    status     text        NOT NULL DEFAULT 'active',
    since      timestamptz NOT NULL DEFAULT now(),
    -- The cursor of the slow re-check.
    recheck_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX accounts_by_pds ON accounts (pds);
CREATE INDEX accounts_by_handle ON accounts (handle);
CREATE INDEX accounts_in_turn ON accounts (recheck_at);
INSERT INTO accounts (did, pds) SELECT did, pds FROM community_accounts;
INSERT INTO accounts (did) SELECT DISTINCT did FROM members ON CONFLICT DO NOTHING;

-- A queue: what has to be compared with its source.
CREATE TABLE checks (
    did      text        NOT NULL,
    kind     text        NOT NULL,
    subject  text        NOT NULL,
    urgent   boolean     NOT NULL,
    -- Rises when the check is asked for again, so that one which is under way is then repeated.
    asked    int         NOT NULL DEFAULT 0,
    attempts int         NOT NULL DEFAULT 0,
    running  boolean     NOT NULL DEFAULT false,
    turn_at  timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (did, kind, subject)
);
CREATE INDEX checks_in_turn ON checks (urgent, turn_at);
CREATE INDEX checks_of_members ON checks (subject) WHERE kind = 'member';
CREATE INDEX checks_of_accounts ON checks (turn_at) WHERE kind = 'account';

-- The event streams, how far each has been read, and the replica that reads it.
CREATE TABLE firehoses (
    source     text PRIMARY KEY,
    seq        bigint,
    holder     uuid,
    -- Connections in a row that did not last.
    failures   int NOT NULL DEFAULT 0,
    held_until timestamptz NOT NULL DEFAULT now()
);
INSERT INTO firehoses (source) SELECT DISTINCT pds FROM community_accounts;

-- These are triggers so that they hold for the changes of an earlier release too.
CREATE FUNCTION follow_account() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO accounts (did) VALUES (NEW.did) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE TRIGGER follow_account AFTER INSERT ON members FOR EACH ROW EXECUTE FUNCTION follow_account();
CREATE TRIGGER follow_account AFTER INSERT ON communities FOR EACH ROW EXECUTE FUNCTION follow_account();

-- An earlier release that is told to set a private community up again would list it as a new one.
CREATE FUNCTION skip_if_private() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    RETURN CASE WHEN NOT EXISTS (SELECT FROM private_communities WHERE did = NEW.did) THEN NEW END;
END $$;
CREATE TRIGGER skip_if_private BEFORE INSERT ON communities FOR EACH ROW EXECUTE FUNCTION skip_if_private();

CREATE FUNCTION note_departure() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        DELETE FROM departures WHERE community_did = NEW.community_did AND member_did = NEW.did;
    ELSIF EXISTS (SELECT FROM community_accounts WHERE did = OLD.community_did) THEN
        INSERT INTO departures VALUES (OLD.community_did, OLD.did) ON CONFLICT DO NOTHING;
        INSERT INTO checks VALUES (OLD.did, 'member', OLD.community_did, true)
        ON CONFLICT (did, kind, subject) DO UPDATE SET asked = checks.asked + 1;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER note_departure AFTER INSERT OR DELETE ON members FOR EACH ROW EXECUTE FUNCTION note_departure();
