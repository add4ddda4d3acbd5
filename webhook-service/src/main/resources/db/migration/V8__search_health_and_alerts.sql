-- Searching deliveries.

-- Copied from the event and the last attempt. The type is null until they are, as in rows of earlier releases.
ALTER TABLE finished_deliveries ADD COLUMN event_type text, ADD COLUMN status_code integer;

CREATE INDEX finished_by_type ON finished_deliveries (webhook_id, event_type, id) WHERE event_type IS NOT NULL;
CREATE INDEX finished_by_status_code ON finished_deliveries (webhook_id, status_code, id) WHERE status_code IS NOT NULL;
CREATE INDEX finished_unlabelled ON finished_deliveries (webhook_id, id) WHERE event_type IS NULL;

-- The webhook is an expression, so that no query by webhook alone is ever planned on these two, nor the reverse.
CREATE INDEX pending_by_event ON pending_deliveries (event_position, uuid_send(webhook_id));
CREATE INDEX finished_by_event ON finished_deliveries (event_position, uuid_send(webhook_id));

-- An id can be too long for a B-tree.
CREATE INDEX events_by_id ON events USING hash (event_id);

-- Health.

ALTER TABLE webhooks
    ADD COLUMN last_error_at          timestamptz,
    ADD COLUMN last_error_delivery_id uuid,
    ADD COLUMN last_error_status_code integer,
    ADD COLUMN last_error_kind        text,
    ADD COLUMN last_error_message     text,
    -- It has begun to fail or been disabled, and whether to mail its app has yet to be decided.
    ADD COLUMN alert_pending          boolean NOT NULL DEFAULT false;

CREATE INDEX pending_alerts ON webhooks (id) WHERE alert_pending;
CREATE INDEX apps_by_owner ON apps (owner_user_id) WHERE owner_user_id IS NOT NULL;

-- Recovery.

-- Those that an errand cannot describe. An earlier release, which takes errands too, would ignore `until`.
CREATE TABLE recoveries (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    app_id         text        NOT NULL,
    webhook_id     uuid        NOT NULL,
    since          timestamptz NOT NULL,
    until          timestamptz NOT NULL,
    -- The last dead letter that it has looked at. Null once it has seen them all.
    after_id       uuid,
    -- The stretch of the event log that it has yet to look at, for events that the webhook never got.
    after_position bigint      NOT NULL,
    last_position  bigint      NOT NULL,
    turn_at        timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX recoveries_by_turn ON recoveries (turn_at);
CREATE INDEX recoveries_by_webhook ON recoveries (webhook_id);

-- Where the log stood at a time. Positions rise with time, so halving finds it without an index on the time.
CREATE FUNCTION position_at(moment timestamptz) RETURNS bigint VOLATILE LANGUAGE plpgsql AS $$
DECLARE
    low    bigint := 0;
    high   bigint := last_position();
    middle bigint;
BEGIN
    WHILE low < high LOOP
        middle := (low + high + 1) / 2;
        IF (SELECT received_at < moment FROM events WHERE position >= middle ORDER BY position LIMIT 1) THEN
            low := middle;
        ELSE
            high := middle - 1;
        END IF;
    END LOOP;
    RETURN low;
END $$;

-- Alerts.

CREATE TABLE alert_addresses (
    id           uuid PRIMARY KEY,
    app_id       text        NOT NULL REFERENCES apps,
    address      text        NOT NULL,
    created_at   timestamptz NOT NULL DEFAULT now(),
    confirmed_at timestamptz,
    -- Of the token in the latest confirmation mail.
    token_sha256 text UNIQUE,
    token_until  timestamptz,
    -- Why the latest mail could not be sent.
    last_error   text
);
CREATE UNIQUE INDEX alert_addresses_by_app ON alert_addresses (app_id, lower(address));

-- A row outlives its mail and its address, since it counts against the app's allowance and stops a repeat.
CREATE TABLE mails (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    app_id        text        NOT NULL,
    address_id    uuid        NOT NULL,
    -- What an alert is about. All three are null for a confirmation, which is written when it is sent.
    cause         text,
    subject       text,
    body          text,
    created_at    timestamptz NOT NULL DEFAULT now(),
    -- Null once it is sent or given up. While it is being sent, this is when the lease ends.
    due_at        timestamptz DEFAULT now(),
    attempt_count integer     NOT NULL DEFAULT 0,
    UNIQUE (address_id, cause)
);
CREATE INDEX mails_due ON mails (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX mails_by_app ON mails (app_id, created_at);
CREATE INDEX mails_by_age ON mails (created_at);
