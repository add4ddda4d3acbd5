-- Keys that replaced one another share a line. Null stands for the key's own id.
ALTER TABLE api_keys ADD COLUMN line uuid;

UPDATE api_keys k SET line = first.key_id
FROM (SELECT DISTINCT ON (app_id) app_id, key_id FROM api_keys WHERE is_primary ORDER BY app_id, key_id) first
WHERE k.is_primary AND k.app_id = first.app_id AND k.key_id <> first.key_id;

-- Until now only the audit log has said which named key replaced which.
WITH RECURSIVE rotations AS (
    SELECT substring(details FROM '"keyId":"([0-9a-f-]{36})"')::uuid AS key_id,
        substring(details FROM '"successorKeyId":"([0-9a-f-]{36})"')::uuid AS successor
    FROM audit_log WHERE action = 'token.rotated'),
lines AS (
    SELECT key_id AS line, successor FROM rotations r
    WHERE NOT EXISTS (SELECT FROM rotations WHERE successor = r.key_id)
    UNION
    SELECT line, r.successor FROM lines JOIN rotations r ON r.key_id = lines.successor)
UPDATE api_keys SET line = lines.line FROM lines WHERE key_id = successor AND NOT is_primary;

-- What is stored now goes on doing what it did. Only the rows that would lose something are marked.
ALTER TABLE api_keys
    ADD COLUMN keeps_writes boolean NOT NULL DEFAULT false,
    ADD COLUMN keeps_events boolean NOT NULL DEFAULT false;
ALTER TABLE grants ADD COLUMN kept_writes text[];

CREATE FUNCTION writes_for_users(scope text) RETURNS boolean IMMUTABLE
RETURN scope NOT LIKE '%.read' AND scope <> ALL (
    '{openid,offline_access,events.subscribe,apps.register,protocol.write,webhooks.manage,events.publish}');

CREATE FUNCTION writes_among(capabilities text[]) RETURNS text[] IMMUTABLE
RETURN ARRAY(
    SELECT name FROM unnest(capabilities) name
    WHERE name LIKE '%.write' AND name <> ALL ('{app.write,webhook.write,event.write}'));

UPDATE api_keys k SET keeps_writes = true
FROM apps a
WHERE a.app_id = k.app_id AND k.revoked_at IS NULL
    AND writes_among(coalesce(k.capabilities, a.capabilities)) <> '{}'
    AND NOT EXISTS (
        SELECT FROM unnest(coalesce(k.scopes, a.scopes)) scope WHERE scope = ANY (a.scopes) AND writes_for_users(scope));

UPDATE api_keys k SET keeps_events = true
FROM apps a
WHERE a.app_id = k.app_id AND k.revoked_at IS NULL
    AND NOT k.capabilities @> a.capabilities
    AND k.capabilities && '{event.read,event.write,webhook.read,webhook.write}'
    AND coalesce(k.scopes, a.scopes) && '{events.subscribe,webhooks.manage}';

UPDATE grants SET kept_writes = writes_among(capabilities)
WHERE active AND subject_type = 'USER' AND NOT writes_for_users(scope) AND writes_among(capabilities) <> '{}';

DROP FUNCTION writes_for_users, writes_among;

CREATE INDEX exempt_keys ON api_keys (key_id) WHERE keeps_writes OR keeps_events;
CREATE INDEX exempt_grants ON grants (grant_id) WHERE active AND kept_writes IS NOT NULL;
