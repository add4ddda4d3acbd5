-- JSON columns are text, because jsonb refuses \u0000.

CREATE SEQUENCE first_versions;

CREATE TABLE apps (
    app_id                   text PRIMARY KEY,
    position                 uuid        NOT NULL UNIQUE,
    version                  bigint      NOT NULL,
    key_epoch                bigint      NOT NULL,
    confirmed                boolean     NOT NULL,
    name                     text        NOT NULL,
    domain                   text,
    kind                     text        NOT NULL,
    status                   text        NOT NULL,
    status_before_revocation text,
    revoked_by_operator      boolean     NOT NULL,
    reviewed                 boolean     NOT NULL,
    first_party              boolean     NOT NULL,
    owner_user_id            uuid,
    claimant_user_id         uuid,
    redirect_uris            text[]      NOT NULL,
    scopes                   text[]      NOT NULL,
    capabilities             text[]      NOT NULL,
    max_requests             integer,
    window_ms                bigint,
    metadata                 text        NOT NULL,
    declaration              text,
    created_at               timestamptz NOT NULL,
    updated_at               timestamptz NOT NULL
);
CREATE INDEX apps_by_owner ON apps (owner_user_id, position);
CREATE INDEX apps_unconfirmed ON apps (created_at) WHERE NOT confirmed;
-- Apps with no owner count as one owner's: the operator's.
CREATE UNIQUE INDEX apps_one_per_domain ON apps (domain, coalesce(owner_user_id::text, '')) WHERE status <> 'REVOKED';

CREATE TABLE grants (
    grant_id     uuid PRIMARY KEY,
    version      bigint      NOT NULL,
    app_id       text        NOT NULL REFERENCES apps,
    subject_type text        NOT NULL,
    subject_id   text        NOT NULL,
    scope        text        NOT NULL,
    capabilities text[]      NOT NULL,
    granted_by   uuid,
    metadata     text        NOT NULL,
    created_at   timestamptz NOT NULL,
    granted_at   timestamptz NOT NULL,
    revoked_at   timestamptz
);
CREATE INDEX grants_by_app ON grants (app_id, grant_id);
CREATE UNIQUE INDEX grants_active ON grants (subject_id, subject_type, app_id, scope) WHERE revoked_at IS NULL;

CREATE TABLE consent_requests (
    request_id   uuid PRIMARY KEY,
    app_id       text        NOT NULL REFERENCES apps,
    subject_type text        NOT NULL,
    subject_id   text        NOT NULL,
    scope        text        NOT NULL,
    capabilities text[]      NOT NULL,
    status       text        NOT NULL,
    requested_by uuid,
    decided_by   uuid,
    grant_id     uuid,
    metadata     text        NOT NULL,
    requested_at timestamptz NOT NULL,
    expires_at   timestamptz NOT NULL,
    decided_at   timestamptz
);
CREATE INDEX consent_requests_by_app ON consent_requests (app_id, request_id);
CREATE INDEX consent_requests_by_subject ON consent_requests (subject_id, request_id);
