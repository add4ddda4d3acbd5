ALTER TABLE webhooks
    -- Sealed under the key ring. The names are kept apart, to be shown.
    ADD COLUMN headers text,
    ADD COLUMN header_names text[],
    -- Set when `secret` holds an Ed25519 key.
    ADD COLUMN public_key text,
    ADD COLUMN subjects text[],
    ADD COLUMN ordered boolean;

CREATE FUNCTION is_among(subject text, subjects text[]) RETURNS boolean IMMUTABLE
RETURN EXISTS (
    SELECT FROM unnest(subjects) wanted
    WHERE subject = wanted OR right(wanted, 1) = '*' AND starts_with(subject, left(wanted, -1)));

-- The deliveries of one subject to an ordered webhook share a lane, and leave it by their events' positions. Any other
-- delivery has no lane, is in neither index, and meets none of the functions below.

ALTER TABLE pending_deliveries ADD COLUMN lane bigint;
CREATE INDEX pending_lanes ON pending_deliveries (webhook_id, lane, event_position) WHERE lane IS NOT NULL;
CREATE INDEX busy_lanes ON pending_deliveries (webhook_id, lane) WHERE lane IS NOT NULL AND leased;

-- Two subjects with one hash would only wait for each other.
CREATE FUNCTION lane_of(subject text) RETURNS bigint IMMUTABLE
RETURN hashtextextended(subject, 0);

-- Whether a due delivery, which the caller has locked, may be leased. If not, it is moved out of the way.
-- One that is behind another is parked: due in a thousand years, so that no claim looks at it until it is woken.
-- The function is volatile, so each statement sees all that has committed before it.
CREATE FUNCTION take_turn(delivery uuid, webhook uuid, app text, its_lane bigint, its_position bigint) RETURNS boolean
LANGUAGE plpgsql VOLATILE AS $$
DECLARE
    -- An earlier event may still be on its way to this webhook. Asked first, because it is in the lane next.
    early boolean := EXISTS (
        SELECT FROM fan_outs f
        WHERE f.event_position < its_position AND f.after_app < app
            AND (SELECT lane_of(subject) FROM events WHERE position = f.event_position) = its_lane);
BEGIN
    -- The lock keeps the one ahead from leaving before it can see that this one needs waking.
    PERFORM FROM pending_deliveries WHERE webhook_id = webhook AND lane = its_lane AND event_position < its_position
    ORDER BY event_position DESC LIMIT 1 FOR KEY SHARE SKIP LOCKED;
    IF FOUND THEN
        UPDATE pending_deliveries SET leased = false, due_at = created_at + interval '1000 years' WHERE id = delivery;
        RETURN false;
    END IF;

    IF NOT early AND pg_try_advisory_xact_lock(uuid_hash(webhook), hashint8(its_lane)) THEN
        -- A replay goes to the front of its lane, where a later delivery may be in flight.
        IF NOT EXISTS (
                SELECT FROM pending_deliveries
                WHERE webhook_id = webhook AND lane = its_lane AND event_position < its_position)
            AND NOT EXISTS (
                SELECT FROM pending_deliveries
                WHERE webhook_id = webhook AND lane = its_lane AND leased AND id <> delivery)
        THEN
            RETURN true;
        END IF;
    END IF;

    -- Nothing is sure to wake it, so it asks again.
    UPDATE pending_deliveries SET leased = false, due_at = now() + interval '1 second' WHERE id = delivery;
    RETURN false;
END $$;

-- A trigger, so that a lane moves on however a delivery ends: sent, dead, withdrawn, expired, or by an older release.
CREATE FUNCTION wake_next_in_lane() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    following uuid;
BEGIN
    SELECT id INTO following FROM pending_deliveries
    WHERE webhook_id = OLD.webhook_id AND lane = OLD.lane AND event_position > OLD.event_position
    ORDER BY event_position LIMIT 1 FOR NO KEY UPDATE;

    -- A retry keeps its wait.
    UPDATE pending_deliveries SET due_at = now()
    WHERE id = following AND NOT leased AND due_at > now()
        AND (attempt_count = round_start OR due_at > '3000-01-01Z');
    RETURN NULL;
END $$;

CREATE TRIGGER lane_moves_on AFTER DELETE ON pending_deliveries
FOR EACH ROW WHEN (OLD.lane IS NOT NULL) EXECUTE FUNCTION wake_next_in_lane();
