CREATE TABLE users (
    -- The UUIDv5 of the DID.
    id           uuid PRIMARY KEY,
    did          text        NOT NULL,
    -- Not unique: a handle can pass to another account before we look at this one again.
    handle       text        NOT NULL,
    display_name text,
    avatar       text,
    version      bigint      NOT NULL,
    created_at   timestamptz NOT NULL,
    checked_at   timestamptz NOT NULL
);
