-- Erasing events. An erased event leaves an empty row that nobody may see. So a repeat of it adds nothing, and
-- whatever still refers to it, in any release, is refused by may_see.

-- Null in the rows of earlier releases. Empty for most others.
ALTER TABLE events ADD COLUMN erasure_keys text[];

-- A subject is erased like a key. No publisher's key has a space.
CREATE FUNCTION subject_key(subject text) RETURNS text IMMUTABLE
RETURN ' ' || subject;

-- A source and a key can be too long for a B-tree. Whoever finds a row by this compares the two as well.
CREATE FUNCTION erasure_tag(source text, key text) RETURNS bigint IMMUTABLE
RETURN hashtextextended(source || ' ' || key, 0);

CREATE TABLE event_keys (
    tag      bigint NOT NULL,
    position bigint NOT NULL,
    PRIMARY KEY (tag, position)
);

CREATE INDEX events_by_subject ON events (erasure_tag(source, subject_key(subject)), position)
    WHERE subject IS NOT NULL;

-- An earlier release kept no subjects. These rows are given keys when their source first erases by subject.
CREATE INDEX events_unkeyed ON events (erasure_tag(source, ''), position)
    WHERE subject IS NULL AND erasure_keys IS NULL;

-- A row is first a job, and then stays to stop the events that come late.
CREATE TABLE erasures (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    source         text        NOT NULL,
    key            text        NOT NULL,
    containing     bytea,
    until          timestamptz NOT NULL,
    created_at     timestamptz NOT NULL DEFAULT now(),
    -- A writer that announced a later position than this has seen the row.
    horizon        bigint,
    -- Whether all other writers had ended when this pass through the log began.
    settled        boolean     NOT NULL DEFAULT false,
    after_position bigint      NOT NULL DEFAULT 0,
    -- Null once the job is done.
    turn_at        timestamptz DEFAULT now()
);
CREATE INDEX erasures_by_key ON erasures (erasure_tag(source, key), until);
CREATE INDEX erasures_by_turn ON erasures (turn_at) WHERE turn_at IS NOT NULL;
CREATE INDEX erasures_by_age ON erasures (created_at) WHERE turn_at IS NULL;

-- An event that is dated well after its arrival would outlast every erasure, so its arrival counts.
CREATE FUNCTION erasable_from(occurred_at timestamptz, received_at timestamptz) RETURNS timestamptz IMMUTABLE
RETURN CASE WHEN occurred_at - received_at > interval '1 minute' THEN received_at ELSE occurred_at END;

-- For an event on its way in. The function is volatile, so it sees every erasure from before the writer was announced.
CREATE FUNCTION is_erased(its_source text, its_keys text[], its_time timestamptz, its_data bytea) RETURNS boolean
LANGUAGE plpgsql VOLATILE AS $$
DECLARE
    its_key text;
BEGIN
    FOREACH its_key IN ARRAY array_remove(its_keys, NULL) LOOP
        PERFORM FROM erasures
        WHERE erasure_tag(source, key) = erasure_tag(its_source, its_key) AND until >= its_time
            AND source = its_source AND key = its_key AND (containing IS NULL OR position(containing IN its_data) > 0)
        LIMIT 1;
        IF FOUND THEN
            RETURN true;
        END IF;
    END LOOP;
    RETURN false;
END $$;

-- Erased events whose deliveries have yet to be cleared away.
CREATE TABLE purges (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    positions      bigint[]    NOT NULL,
    -- The last finished delivery that it has looked at.
    after_position bigint      NOT NULL DEFAULT 0,
    after_webhook  uuid,
    -- Whether one was still pending during this pass, and so may have finished behind it.
    overtaken      boolean     NOT NULL DEFAULT false,
    turn_at        timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX purges_by_turn ON purges (turn_at);
