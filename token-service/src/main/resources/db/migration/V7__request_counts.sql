-- A public client has no key, and is counted under the nil UUID. Counts may outlast their key, so nothing refers to api_keys.
CREATE TABLE request_counts (
    app_id  text        NOT NULL,
    hour    timestamptz NOT NULL,
    key_id  uuid        NOT NULL,
    outcome text        NOT NULL,
    count   bigint      NOT NULL,
    PRIMARY KEY (app_id, hour, key_id, outcome)
) WITH (fillfactor = 80);
CREATE INDEX request_counts_by_hour ON request_counts (hour);

-- 429s and the refusals of guarded services, one row for each cause. They stay out of auth_failures, which /protocol shows.
CREATE TABLE refused_calls (
    app_id       text        NOT NULL,
    refused_by   text        NOT NULL,
    action       text        NOT NULL,
    status       integer     NOT NULL,
    code         text,
    key_id       uuid,
    count        bigint      NOT NULL,
    last_seen_at timestamptz NOT NULL,
    UNIQUE NULLS NOT DISTINCT (app_id, refused_by, action, status, code, key_id)
);
CREATE INDEX refused_calls_by_age ON refused_calls (last_seen_at);

-- The latest report that each gateway process has had stored.
CREATE TABLE request_reporters (
    reporter    uuid PRIMARY KEY,
    sequence    bigint      NOT NULL,
    reported_at timestamptz NOT NULL
);
