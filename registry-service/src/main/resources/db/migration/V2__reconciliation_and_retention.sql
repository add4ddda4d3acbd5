-- A pass over all apps or all grants, for each service that keeps copies of them.
CREATE TABLE reconciliations (
    follower text        NOT NULL,
    kind     text        NOT NULL,
    -- The last id compared. Null between passes.
    after    text,
    turn_at  timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (follower, kind)
);
INSERT INTO reconciliations (follower, kind)
VALUES ('token', 'apps'), ('token', 'grants'), ('webhook', 'apps'), ('webhook', 'grants');

CREATE INDEX withdrawn_grants ON grants (revoked_at) WHERE revoked_at IS NOT NULL;
CREATE INDEX consent_requests_by_end ON consent_requests (coalesce(decided_at, expires_at));
