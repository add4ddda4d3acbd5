-- Whoever holds a lease may change what it names, in the repositories and here.
CREATE TABLE leases (
    name    text PRIMARY KEY,
    holder  uuid        NOT NULL,
    ends_at timestamptz NOT NULL
);

CREATE TABLE community_accounts (
    did              text PRIMARY KEY,
    pds              text    NOT NULL,
    -- An operator named the PDS, so the DID document is not asked.
    pinned           boolean NOT NULL,
    -- The app password and the session's tokens, encrypted.
    credentials      text    NOT NULL,
    password_refused boolean NOT NULL DEFAULT false
);

CREATE TABLE communities (
    did          text PRIMARY KEY REFERENCES community_accounts,
    id           uuid        NOT NULL UNIQUE,
    handle       text        NOT NULL,
    display_name text        NOT NULL,
    description  text,
    type         text        NOT NULL,
    spaces       jsonb       NOT NULL DEFAULT '{}',
    collections  text[]      NOT NULL DEFAULT '{}',
    created_at   timestamptz NOT NULL
);

CREATE TABLE roles (
    community_did text   NOT NULL REFERENCES communities,
    role          text   NOT NULL,
    priority      int    NOT NULL,
    permissions   text[] NOT NULL,
    PRIMARY KEY (community_did, role)
);

CREATE TABLE members (
    community_did  text        NOT NULL REFERENCES communities,
    user_id        uuid        NOT NULL,
    id             uuid        NOT NULL,
    did            text        NOT NULL,
    handle         text        NOT NULL,
    -- Null while the request to join waits.
    role           text,
    role_since     timestamptz NOT NULL,
    joined_at      timestamptz NOT NULL,
    -- The user's own record. An owner whom an operator named has none until they join.
    membership_uri text,
    membership_cid text,
    PRIMARY KEY (user_id, community_did),
    FOREIGN KEY (community_did, role) REFERENCES roles
);
CREATE INDEX members_admitted ON members (community_did, id) WHERE role IS NOT NULL;
CREATE INDEX members_waiting ON members (community_did, id) WHERE role IS NULL;
CREATE INDEX members_by_role ON members (community_did, role);

CREATE TABLE decisions (
    community_did text        NOT NULL REFERENCES communities,
    id            uuid        NOT NULL,
    member_did    text        NOT NULL,
    verdict       text        NOT NULL,
    decided_by    text        NOT NULL,
    reason        text,
    decided_at    timestamptz NOT NULL,
    PRIMARY KEY (community_did, id)
);

CREATE TABLE records (
    community_did text NOT NULL REFERENCES communities,
    collection    text NOT NULL,
    rkey          text NOT NULL,
    id            uuid NOT NULL,
    author_did    text NOT NULL,
    -- Both null while the key is only reserved. The value is JSON, kept as text because jsonb refuses \u0000.
    cid           text,
    value         text,
    PRIMARY KEY (community_did, collection, rkey)
);
CREATE INDEX records_in_order ON records (community_did, collection, id);
