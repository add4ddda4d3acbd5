-- Copies of the registry's apps. The defaults describe an app that we know only by name, and that can do nothing.
CREATE TABLE apps (
    app_id           text PRIMARY KEY,
    version          bigint NOT NULL DEFAULT 0,
    registry_version bigint NOT NULL DEFAULT 0,
    key_epoch        bigint NOT NULL DEFAULT 0,
    name             text   NOT NULL DEFAULT '',
    domain           text,
    status           text   NOT NULL DEFAULT 'REVOKED',
    owner_user_id    uuid,
    scopes           text[] NOT NULL DEFAULT '{}',
    capabilities     text[] NOT NULL DEFAULT '{}',
    max_requests     integer,
    window_ms        bigint
);

CREATE TABLE grants (
    grant_id         uuid PRIMARY KEY,
    registry_version bigint  NOT NULL,
    app_id           text    NOT NULL REFERENCES apps,
    subject_type     text    NOT NULL,
    subject_id       text    NOT NULL,
    scope            text    NOT NULL,
    capabilities     text[]  NOT NULL,
    active           boolean NOT NULL
);
CREATE INDEX grants_by_subject ON grants (app_id, subject_id) WHERE active;

CREATE TABLE api_keys (
    key_id       uuid PRIMARY KEY,
    app_id       text        NOT NULL REFERENCES apps,
    sha256       text        NOT NULL UNIQUE,
    hint         text        NOT NULL,
    name         text        NOT NULL,
    is_primary   boolean     NOT NULL,
    scopes       text[],
    capabilities text[],
    created_at   timestamptz NOT NULL,
    expires_at   timestamptz,
    replaced_at  timestamptz,
    revoked_at   timestamptz,
    last_used_at timestamptz
);
CREATE INDEX api_keys_by_app ON api_keys (app_id, key_id);

CREATE TABLE revoked_tokens (
    token_id   text PRIMARY KEY,
    key_id     uuid        NOT NULL REFERENCES api_keys,
    expires_at timestamptz NOT NULL
);
CREATE INDEX revoked_tokens_by_key ON revoked_tokens (key_id);

CREATE TABLE signing_keys (
    generation integer PRIMARY KEY,
    signs_from timestamptz NOT NULL,
    sealed_jwk text        NOT NULL
);

CREATE TABLE auth_failure_counts (
    app_id     text        NOT NULL,
    type       text        NOT NULL,
    count      bigint      NOT NULL,
    app_exists boolean     NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (app_id, type)
);
CREATE INDEX auth_failure_counts_of_unknown_apps ON auth_failure_counts (created_at) WHERE NOT app_exists;

CREATE TABLE auth_failures (
    app_id  text        NOT NULL,
    id      bigint GENERATED ALWAYS AS IDENTITY,
    at      timestamptz NOT NULL,
    failure text        NOT NULL,
    PRIMARY KEY (app_id, id)
);
