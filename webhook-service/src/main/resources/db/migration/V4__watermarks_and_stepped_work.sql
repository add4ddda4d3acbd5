-- How far a reader of a topic had come. Unlike Kafka's own record of that, it goes back with a restore.
CREATE TABLE consumer_offsets (
    consumer text     NOT NULL,
    topic_id text     NOT NULL,
    offsets  bigint[] NOT NULL,
    PRIMARY KEY (consumer, topic_id)
);

-- Where each partition of the events topic ended when a grant or, with no grant, an app gained capabilities.
-- For an app, an empty list stands for every event, and '*' for all but those that name the app.
CREATE TABLE watermarks (
    app_id       text        NOT NULL,
    grant_id     uuid,
    version      bigint      NOT NULL,
    capabilities text[]      NOT NULL,
    topic_id     text        NOT NULL,
    offsets      bigint[]    NOT NULL,
    created_at   timestamptz NOT NULL DEFAULT now(),
    UNIQUE NULLS NOT DISTINCT (app_id, grant_id, version)
);
CREATE INDEX watermarks_by_age ON watermarks (created_at);

-- Where a record stands in the events topic. It has no offset for an event that came another way.
CREATE TYPE record_place AS (topic_id text, partition_number integer, record_offset bigint);

CREATE FUNCTION is_before(place record_place, topic_id text, offsets bigint[]) RETURNS boolean IMMUTABLE
RETURN (place).topic_id = topic_id AND (place).record_offset < offsets[(place).partition_number + 1];

-- Whether an app that may see an event now already had that access when the event was published.
CREATE FUNCTION had_access(app text, who audience, place record_place) RETURNS boolean STABLE
RETURN NOT EXISTS (
        SELECT FROM watermarks WHERE app_id = app AND grant_id IS NULL AND is_before(place, topic_id, offsets)
            AND (capabilities = '{}' OR capabilities = '{*}' AND app <> ALL ((who).apps)))
    AND ((who).everyone OR app = ANY ((who).apps) OR EXISTS (
        SELECT FROM apps a, unnest((who).capabilities) needed
        WHERE a.app_id = app AND needed = ANY (a.capabilities) AND NOT EXISTS (
            SELECT FROM watermarks m
            WHERE m.app_id = app AND m.grant_id IS NULL AND needed = ANY (m.capabilities)
                AND is_before(place, m.topic_id, m.offsets))
    ) AND EXISTS (
        SELECT FROM grants g, unnest((who).capabilities) needed
        WHERE g.active AND g.user_id = ANY ((who).users) AND g.app_id = app AND needed = ANY (g.capabilities)
            AND NOT EXISTS (
                SELECT FROM watermarks m
                WHERE m.app_id = app AND m.grant_id = g.grant_id AND needed = ANY (m.capabilities)
                    AND is_before(place, m.topic_id, m.offsets))));

-- Public events with too many webhooks for one statement. Those of the apps up to `after_app` have been served.
CREATE TABLE fan_outs (
    event_position bigint       NOT NULL,
    -- Empty for the webhooks that name no community.
    community      text         NOT NULL,
    names          text[]       NOT NULL,
    place          record_place NOT NULL,
    after_app      text         NOT NULL DEFAULT '',
    created_at     timestamptz  NOT NULL DEFAULT now(),
    turn_at        timestamptz  NOT NULL DEFAULT now(),
    PRIMARY KEY (event_position, community)
);
CREATE INDEX fan_outs_by_turn ON fan_outs (turn_at);

-- The last dead letter that a recovery has looked at. A withdrawal keeps its place in `webhook_id` and `since`.
ALTER TABLE errands ADD COLUMN after_id uuid;
CREATE INDEX errands_by_app ON errands (app_id);

-- First attempts, which are most, never touch this index.
CREATE INDEX pending_retries ON pending_deliveries (due_at) WHERE attempt_count > 0 AND NOT leased;

ALTER TABLE grants ADD COLUMN changed_at timestamptz NOT NULL DEFAULT now();
CREATE INDEX withdrawn_grants ON grants (changed_at) WHERE NOT active;
