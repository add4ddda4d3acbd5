-- Anonymous posts, upvotes, expertise, trust, blocks and apps' notifications.

-- As each app's JWT last gave it.
CREATE TABLE app_names (
    app_id text PRIMARY KEY,
    name   text NOT NULL
);

-- These three outlive a profile, so that deleting it lets nobody back in.
CREATE TABLE kept_privacy (
    user_id uuid PRIMARY KEY,
    privacy jsonb NOT NULL
);

CREATE TABLE blocks (
    user_id    uuid        NOT NULL,
    blocked_id uuid        NOT NULL,
    id         uuid        NOT NULL,
    did        text        NOT NULL,
    handle     text        NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, blocked_id)
) PARTITION BY HASH (user_id);
CREATE INDEX blocks_in_order ON blocks (user_id, id);

CREATE TABLE mutes (
    user_id uuid NOT NULL,
    app_id  text NOT NULL,
    PRIMARY KEY (user_id, app_id)
);

-- A trigger, so that it holds for whichever release makes the profile again.
CREATE FUNCTION restore_privacy() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    NEW.privacy := coalesce((SELECT privacy FROM kept_privacy WHERE user_id = NEW.user_id), NEW.privacy);
    RETURN NEW;
END $$;
CREATE TRIGGER restore_privacy BEFORE INSERT ON profiles FOR EACH ROW EXECUTE FUNCTION restore_privacy();

-- Apart from `entries` and `media`, every row of which earlier releases serve under its user's name.
CREATE TABLE anonymous_posts (
    user_id    uuid        NOT NULL REFERENCES profiles ON DELETE CASCADE,
    id         uuid        NOT NULL,
    app_id     text,
    content    text        NOT NULL,
    reply_to   uuid,
    karma_band text,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, id)
) PARTITION BY HASH (user_id);
CREATE INDEX anonymous_posts_by_id ON anonymous_posts (id);
CREATE INDEX anonymous_replies ON anonymous_posts (reply_to, id) WHERE reply_to IS NOT NULL;

CREATE TABLE anonymous_media (
    user_id   uuid  NOT NULL REFERENCES profiles ON DELETE CASCADE,
    post_id   uuid  NOT NULL,
    -- The SHA-256 of the post's id and the upload's.
    id        text  NOT NULL,
    upload_id text  NOT NULL,
    type      text  NOT NULL,
    content   bytea NOT NULL,
    -- Whose allowance it counts against. Empty for the user's own session, and for an import.
    app_id    text  NOT NULL DEFAULT '',
    PRIMARY KEY (user_id, post_id, id)
) PARTITION BY HASH (user_id);
CREATE INDEX anonymous_media_by_id ON anonymous_media (id);

-- What lets an import prove that a deleted post was the user's, and was made in the app that it names.
CREATE TABLE deleted_posts (
    id        uuid PRIMARY KEY,
    -- Null for one that was deleted before this table was made, and is known only by its replies.
    author    bytea,
    -- Null for one that an operator removed.
    as_posted bytea
);

INSERT INTO deleted_posts (id)
SELECT DISTINCT reply_to FROM entries reply
WHERE reply_to IS NOT NULL AND NOT EXISTS (SELECT FROM entries WHERE id = reply.reply_to);

CREATE FUNCTION author_digest(post uuid, author uuid) RETURNS bytea IMMUTABLE
RETURN sha256(uuid_send(post) || uuid_send(author));

CREATE FUNCTION post_digest(post uuid, anonymous boolean, app text, content text, created_at timestamptz) RETURNS bytea STABLE
RETURN sha256(uuid_send(post) || boolsend(anonymous) || timestamptz_send(created_at) || convert_to(coalesce(app, '') || content, 'UTF8'));

-- A withdrawn vote stays, so that casting it again earns and announces nothing.
CREATE TABLE upvotes (
    user_id  uuid    NOT NULL REFERENCES profiles ON DELETE CASCADE,
    post_id  uuid    NOT NULL,
    voter_id uuid    NOT NULL REFERENCES profiles ON DELETE CASCADE,
    stands   boolean NOT NULL DEFAULT true,
    PRIMARY KEY (user_id, post_id, voter_id)
) PARTITION BY HASH (user_id);
CREATE INDEX upvotes_by_voter ON upvotes (voter_id, post_id);

CREATE TABLE upvote_counts (
    user_id uuid   NOT NULL REFERENCES profiles ON DELETE CASCADE,
    post_id uuid   NOT NULL,
    total   bigint NOT NULL,
    PRIMARY KEY (user_id, post_id)
) PARTITION BY HASH (user_id);

CREATE TABLE expertise (
    user_id uuid   NOT NULL REFERENCES profiles ON DELETE CASCADE,
    topic   text   NOT NULL,
    karma   bigint NOT NULL CHECK (karma >= 0),
    PRIMARY KEY (user_id, topic)
) PARTITION BY HASH (user_id);
CREATE INDEX expertise_by_karma ON expertise (user_id, karma DESC, topic);

-- What the trust score is made of, by app. The empty id stands for users' own sessions.
CREATE TABLE trust_sources (
    user_id uuid   NOT NULL REFERENCES profiles ON DELETE CASCADE,
    app_id  text   NOT NULL,
    karma   bigint NOT NULL DEFAULT 0 CHECK (karma >= 0),
    voters  bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (user_id, app_id)
) PARTITION BY HASH (user_id);

-- The voters who are counted there, each once.
CREATE TABLE trusted_voters (
    user_id  uuid NOT NULL REFERENCES profiles ON DELETE CASCADE,
    voter_id uuid NOT NULL REFERENCES profiles ON DELETE CASCADE,
    PRIMARY KEY (user_id, voter_id)
) PARTITION BY HASH (user_id);
CREATE INDEX trusted_voters_by_voter ON trusted_voters (voter_id);

DO $$
DECLARE
    parent text;
BEGIN
    FOREACH parent IN ARRAY '{blocks,anonymous_posts,anonymous_media,upvotes,upvote_counts,expertise,trust_sources,trusted_voters}'::text[] LOOP
        FOR part IN 0..7 LOOP
            EXECUTE format('CREATE TABLE %I PARTITION OF %I FOR VALUES WITH (MODULUS 8, REMAINDER %s)',
                parent || '_' || part, parent, part);
        END LOOP;
    END LOOP;
END $$;

INSERT INTO trust_sources (user_id, app_id, karma)
SELECT user_id, app_id, greatest(0, sum(delta)) FROM karma_ledger
WHERE app_id IS NOT NULL AND idempotency_key IS NOT NULL GROUP BY 1, 2;

ALTER TABLE karma_ledger ADD topic text, ADD from_upvote boolean NOT NULL DEFAULT false;
CREATE INDEX karma_from_upvotes ON karma_ledger (user_id, created_at) WHERE from_upvote;

-- In `post_id`, what no `entry_id` can name: an anonymous reply, or the recipient's post that was upvoted.
-- `own_session_only` marks those about the recipient's anonymous post, which would tell an app whose it is.
ALTER TABLE notifications
    ADD post_id uuid,
    ADD upvotes bigint,
    ADD own_session_only boolean NOT NULL DEFAULT false;
-- As `read_up_to`, for those, which no app can mark as read.
ALTER TABLE profiles ADD read_in_session_up_to uuid;
CREATE INDEX notifications_by_post ON notifications (post_id, id) WHERE post_id IS NOT NULL;
CREATE INDEX notifications_from_apps ON notifications (user_id, app_id, created_at) WHERE type = 'app';

-- A trigger, because posts are in two tables, and earlier releases delete them too.
CREATE FUNCTION after_post_deleted() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO deleted_posts
    VALUES (OLD.id, author_digest(OLD.id, OLD.user_id),
        post_digest(OLD.id, TG_ARGV[0] = 'anonymous', OLD.app_id, OLD.content, OLD.created_at))
    ON CONFLICT DO NOTHING;
    DELETE FROM notifications WHERE post_id = OLD.id;
    DELETE FROM upvotes WHERE user_id = OLD.user_id AND post_id = OLD.id;
    DELETE FROM upvote_counts WHERE user_id = OLD.user_id AND post_id = OLD.id;
    DELETE FROM anonymous_media WHERE user_id = OLD.user_id AND post_id = OLD.id;
    RETURN NULL;
END $$;
CREATE TRIGGER after_post_deleted AFTER DELETE ON entries
    FOR EACH ROW WHEN (OLD.kind = 'post') EXECUTE FUNCTION after_post_deleted('named');
CREATE TRIGGER after_post_deleted AFTER DELETE ON anonymous_posts
    FOR EACH ROW EXECUTE FUNCTION after_post_deleted('anonymous');

-- The upload that a post's `url` or `thumbnail` names. A pattern, because PostgreSQL cannot parse JSON with \u0000.
CREATE FUNCTION upload_in(content text, field text) RETURNS text IMMUTABLE
RETURN substring(content FROM '"' || field || '":"/api/v1/social/media/([0-9a-f]{64})"');
CREATE INDEX posts_by_image ON entries (user_id, upload_in(content, 'url'))
    WHERE kind = 'post' AND upload_in(content, 'url') IS NOT NULL;
CREATE INDEX posts_by_thumbnail ON entries (user_id, upload_in(content, 'thumbnail'))
    WHERE kind = 'post' AND upload_in(content, 'thumbnail') IS NOT NULL;
