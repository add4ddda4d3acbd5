-- For each capability, where the event log ended when the grant gained it. One that is not here has no such start.
ALTER TABLE grants ADD COLUMN starts jsonb NOT NULL DEFAULT '{}';

-- Where the event log ended when an app was last paused.
CREATE TABLE pauses (
    app_id text PRIMARY KEY,
    log_end bigint NOT NULL
);

ALTER TABLE webhooks
    -- Those of the narrowed key that chose its URL and events. Null where the app's own apply.
    ADD COLUMN key_capabilities text[],
    -- The lines of the keys that made or changed it.
    ADD COLUMN key_lines uuid[] NOT NULL DEFAULT '{}',
    -- Some key may have made or changed it before the two above were kept.
    ADD COLUMN exempt boolean NOT NULL DEFAULT true;

UPDATE webhooks w SET exempt = false
WHERE (
    SELECT bool_or(action = 'webhook.created') AND NOT bool_or(actor LIKE 'app:%')
    FROM audit_log WHERE app_id = w.app_id AND action LIKE 'webhook.%' AND strpos(details, w.id::text) > 0);

CREATE INDEX exempt_webhooks ON webhooks (id) WHERE exempt;

CREATE TABLE compromised_lines (key_line uuid PRIMARY KEY);

CREATE FUNCTION is_granted(app text, who audience, event_position bigint) RETURNS boolean STABLE
RETURN EXISTS (
    SELECT FROM grants, unnest((who).capabilities) needed
    WHERE active AND user_id = ANY ((who).users) AND app_id = app AND needed = ANY (capabilities)
        AND coalesce((starts ->> needed)::bigint, 0) < event_position);

-- Whether an app may see an event, through a key or a webhook that is held to these capabilities, if to any.
CREATE FUNCTION may_see(app apps, who audience, event_position bigint, held_to text[]) RETURNS boolean STABLE
RETURN (app).status <> 'revoked'
    AND (app).app_id <> ALL ((who).excluded)
    AND ((who).only_apps IS NULL OR (app).app_id = ANY ((who).only_apps))
    AND ((app).app_id = ANY ((who).apps)
        OR (app).status <> 'draft' AND ((who).everyone
            OR (app).capabilities && (who).capabilities
                AND (held_to IS NULL OR held_to && (who).capabilities)
                AND is_granted((app).app_id, who, event_position)));

-- For an event that has no position yet, and so will come after every grant.
CREATE OR REPLACE FUNCTION may_see(app apps, who audience) RETURNS boolean STABLE
RETURN may_see(app, who, 9223372036854775807, NULL);

CREATE FUNCTION log_end_at_pause(app text) RETURNS bigint STABLE
RETURN coalesce((SELECT log_end FROM pauses WHERE app_id = app), 0);

-- Whether a caller may be shown an event now. What comes during a pause is kept for the app, and shown afterwards.
CREATE FUNCTION may_read(app apps, who audience, event_position bigint, held_to text[], during_pause boolean)
RETURNS boolean STABLE
RETURN may_see(app, who, event_position, held_to)
    AND ((app).status <> 'paused' OR during_pause OR event_position <= log_end_at_pause((app).app_id));
