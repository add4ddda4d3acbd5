-- The busy tables have no foreign keys: each would cost a look-up and a row lock per delivery.

-- Versioned copies of what the registry owns.

CREATE TABLE apps (
    app_id        text PRIMARY KEY,
    version       bigint      NOT NULL,
    key_epoch     bigint      NOT NULL,
    status        text        NOT NULL,
    owner_user_id uuid,
    capabilities  text[]      NOT NULL,
    created_at    timestamptz NOT NULL,
    -- Public events up to this position came before the app did.
    log_start     bigint      NOT NULL
);

CREATE TABLE grants (
    grant_id     uuid PRIMARY KEY,
    version      bigint  NOT NULL,
    app_id       text    NOT NULL,
    user_id      uuid    NOT NULL,
    capabilities text[]  NOT NULL,
    active       boolean NOT NULL
);
CREATE INDEX grants_by_user ON grants (user_id, app_id) WHERE active;

CREATE TABLE webhooks (
    id                    uuid PRIMARY KEY,
    app_id                text        NOT NULL REFERENCES apps,
    url                   text        NOT NULL,
    events                text[]      NOT NULL,
    community_did         text,
    format                text        NOT NULL,
    active                boolean     NOT NULL,
    disabled_reason       text,
    -- Both are sealed under the key ring.
    secret                text        NOT NULL,
    previous_secret       text,
    previous_secret_until timestamptz,
    max_attempts          integer,
    backoff_ms            bigint,
    max_backoff_ms        bigint,
    max_per_second        integer,
    -- JSON: what a /protocol client said about the subscription, to be told back to it.
    annotations           text,
    next_send_at          timestamptz NOT NULL DEFAULT now(),
    failing_since         timestamptz,
    created_at            timestamptz NOT NULL,
    updated_at            timestamptz NOT NULL
);
CREATE INDEX webhooks_by_app ON webhooks (app_id);
CREATE INDEX webhooks_by_community ON webhooks (coalesce(community_did, ''), app_id);

-- Who may see an event. Fan-out, sends, reads and replays all ask may_see.

CREATE TYPE audience AS (
    everyone     boolean,
    apps         text[],
    users        uuid[],
    -- A grant from one of the users must hold one of these.
    capabilities text[],
    excluded     text[]
);

CREATE FUNCTION is_granted(app text, who audience) RETURNS boolean STABLE
RETURN EXISTS (
    SELECT FROM grants
    WHERE active AND user_id = ANY ((who).users) AND app_id = app AND capabilities && (who).capabilities);

CREATE FUNCTION may_see(app apps, who audience) RETURNS boolean STABLE
RETURN (app).status <> 'revoked'
    AND (app).app_id <> ALL ((who).excluded)
    AND ((app).app_id = ANY ((who).apps)
        OR (app).status <> 'draft'
            AND ((who).everyone OR (app).capabilities && (who).capabilities AND is_granted((app).app_id, who)));

-- The event log.

CREATE SEQUENCE event_positions;

CREATE TABLE events (
    position      bigint PRIMARY KEY DEFAULT nextval('event_positions'),
    received_at   timestamptz NOT NULL DEFAULT now(),
    occurred_at   timestamptz NOT NULL,
    -- A hash of source and event_id.
    fingerprint   uuid        NOT NULL UNIQUE,
    event_id      text        NOT NULL,
    source        text        NOT NULL,
    type          text        NOT NULL,
    protocol_name text,
    community_did text,
    audience      audience    NOT NULL,
    -- The apps that have an inbox row for it.
    readers       text[]      NOT NULL,
    data          bytea       NOT NULL
);
CREATE INDEX events_public ON events (position) WHERE (audience).everyone;

CREATE TABLE inbox (
    app_id   text   NOT NULL,
    position bigint NOT NULL,
    PRIMARY KEY (app_id, position)
);

CREATE TABLE saved_cursors (
    app_id     text PRIMARY KEY REFERENCES apps,
    position   bigint      NOT NULL,
    updated_at timestamptz NOT NULL
);

-- Writers commit out of order, so a reader must stop below any position that may still appear. Before a writer takes
-- positions, it announces the last one taken so far as the key of a shared advisory lock, which blocks nobody and ends
-- with its transaction. The top 16 bits of the key tell these locks from others.

CREATE FUNCTION last_position() RETURNS bigint VOLATILE
RETURN (SELECT last_value - (NOT is_called)::integer FROM event_positions);

CREATE FUNCTION announce_writer() RETURNS boolean VOLATILE
RETURN pg_try_advisory_xact_lock_shared((18248::bigint << 48) | last_position());

-- Read last_position() before this, and the events after it.
CREATE FUNCTION lowest_announced() RETURNS bigint VOLATILE
RETURN (
    SELECT min(((classid::bigint & 65535) << 32) | objid::bigint) FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 1 AND classid::bigint >> 16 = 18248
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database()));

-- Deliveries. One moves from the first table to the second, so history never weighs on the queue.

-- A UUIDv7 (RFC 9562) with microseconds, so that ids sort by age.
CREATE FUNCTION time_ordered_id(micros bigint) RETURNS uuid VOLATILE
RETURN encode(
    int8send(((micros / 1000) << 16) | 28672 | (micros % 1000 * 4)) || substr(uuid_send(gen_random_uuid()), 9),
    'hex')::uuid;

CREATE TABLE pending_deliveries (
    id             uuid PRIMARY KEY DEFAULT time_ordered_id((date_part('epoch', clock_timestamp()) * 1e6)::bigint),
    webhook_id     uuid        NOT NULL,
    event_position bigint      NOT NULL,
    -- The app's, when this was queued. If that has risen, the app was revoked in between.
    key_epoch      bigint      NOT NULL,
    created_at     timestamptz NOT NULL DEFAULT now(),
    -- While leased, this is when the lease ends.
    due_at         timestamptz NOT NULL DEFAULT now(),
    attempt_count  integer     NOT NULL DEFAULT 0,
    -- The attempts made before the last replay, which starts the retry schedule afresh.
    round_start    integer     NOT NULL DEFAULT 0,
    -- Replays asked for while a send was already on its way.
    resends        integer     NOT NULL DEFAULT 0,
    leased         boolean     NOT NULL DEFAULT false
) WITH (autovacuum_vacuum_scale_factor = 0.01, autovacuum_vacuum_cost_delay = 0, vacuum_truncate = false);
CREATE INDEX pending_deliveries_due ON pending_deliveries (webhook_id, due_at);

CREATE TABLE finished_deliveries (
    id             uuid PRIMARY KEY,
    webhook_id     uuid        NOT NULL,
    event_position bigint      NOT NULL,
    created_at     timestamptz NOT NULL,
    finished_at    timestamptz NOT NULL DEFAULT now(),
    attempt_count  integer     NOT NULL,
    -- Null for one that was delivered.
    dead_reason    text
);
CREATE INDEX finished_deliveries_by_webhook ON finished_deliveries (webhook_id, id);
CREATE INDEX dead_letters ON finished_deliveries (webhook_id, id) INCLUDE (finished_at, dead_reason)
    WHERE dead_reason IS NOT NULL;

CREATE VIEW deliveries AS
SELECT id, webhook_id, event_position, created_at, attempt_count, true AS pending, attempt_count > round_start AS tried,
    leased, due_at, NULL::timestamptz AS finished_at, NULL::text AS dead_reason
FROM pending_deliveries
UNION ALL
SELECT id, webhook_id, event_position, created_at, attempt_count, false, true, false, NULL, finished_at, dead_reason
FROM finished_deliveries;

CREATE TABLE attempts (
    delivery_id   uuid        NOT NULL,
    attempted_at  timestamptz NOT NULL,
    number        integer     NOT NULL,
    duration_ms   integer     NOT NULL,
    status_code   integer,
    outcome       text        NOT NULL,
    error_kind    text,
    error_message text,
    reply         text,
    PRIMARY KEY (delivery_id, number)
);

-- Successes are too many to count when asked. Each replica adds to a shard, so that replicas seldom wait for a row.
CREATE TABLE delivered_counts (
    app_id text    NOT NULL,
    shard  integer NOT NULL,
    count  bigint  NOT NULL,
    PRIMARY KEY (app_id, shard)
) WITH (fillfactor = 50);

-- Work on any number of deliveries, which is promised in one transaction and done in batches.
CREATE TABLE errands (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind       text        NOT NULL,
    app_id     text        NOT NULL,
    webhook_id uuid,
    since      timestamptz,
    created_at timestamptz NOT NULL DEFAULT now(),
    turn_at    timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX errands_by_turn ON errands (turn_at);
