-- One row for each time that a user connects an app: first its code, then the line of refresh tokens that it gave.
CREATE TABLE authorizations (
    authorization_id uuid PRIMARY KEY,
    app_id           text        NOT NULL REFERENCES apps,
    key_epoch        bigint      NOT NULL,
    public_client    boolean     NOT NULL,
    did              text        NOT NULL,
    handle           text,
    auth_time        timestamptz NOT NULL,
    scopes           text[]      NOT NULL,
    capabilities     text[]      NOT NULL,
    grant_ids        uuid[]      NOT NULL,
    state_hash       text        NOT NULL,
    code_sha256      text        NOT NULL UNIQUE,
    code_challenge   text        NOT NULL,
    redirect_uri     text        NOT NULL,
    nonce            text,
    redeemed         boolean     NOT NULL,
    family_sha256    text UNIQUE,
    generation       integer     NOT NULL,
    refresh_sha256   text,
    rotation_salt    text,
    rotated_at       timestamptz,
    expires_at       timestamptz NOT NULL,
    ended            boolean     NOT NULL
);
CREATE INDEX authorizations_by_expiry ON authorizations (expires_at);

CREATE TABLE revoked_user_tokens (
    token_id   text PRIMARY KEY,
    expires_at timestamptz NOT NULL
);
CREATE INDEX revoked_user_tokens_by_expiry ON revoked_user_tokens (expires_at);
