-- The team is JSON, and null until someone is invited. The arrays follow from it, for the indexes.
ALTER TABLE apps
    ADD COLUMN team        text,
    ADD COLUMN owner_ids   uuid[],
    ADD COLUMN member_ids  uuid[],
    ADD COLUMN invitee_ids uuid[];
CREATE INDEX apps_by_member ON apps USING gin (member_ids) WHERE member_ids IS NOT NULL;
CREATE INDEX apps_by_invitee ON apps USING gin (invitee_ids) WHERE invitee_ids IS NOT NULL;

-- Past rights are those that the app has had, less those that an owner gave up.
ALTER TABLE apps
    ADD COLUMN past_scopes            text[] NOT NULL DEFAULT '{}',
    ADD COLUMN past_capabilities      text[] NOT NULL DEFAULT '{}',
    ADD COLUMN requested_scopes       text[] NOT NULL DEFAULT '{}',
    ADD COLUMN requested_capabilities text[] NOT NULL DEFAULT '{}';
CREATE INDEX apps_with_requests ON apps (position)
    WHERE cardinality(requested_scopes) + cardinality(requested_capabilities) > 0;

-- Until now no owner could give up a right, so each that the audit log shows to be gone was taken.
CREATE FUNCTION rights_in_audit_log(app text, kind text, held text[]) RETURNS text[] LANGUAGE sql STABLE AS $$
    WITH names AS (
        SELECT unnest(held) AS name
        UNION
        SELECT json_array_elements_text(substring(details FROM '"' || kind || '":\{"from":(\[[^]]*\])')::json)
        FROM audit_log WHERE app_id = app AND action IN ('app.reviewed', 'app.updated'))
    SELECT ARRAY(
        SELECT name FROM names
        UNION SELECT regexp_replace(name, '\.write$|(?<=^community)\.participate$', '.read') FROM names
            WHERE name <> 'reputation.write'
        UNION SELECT 'community.participate' FROM names WHERE name = 'community.write')
$$;
UPDATE apps SET
    past_scopes = rights_in_audit_log(app_id, 'scopes', scopes),
    past_capabilities = rights_in_audit_log(app_id, 'capabilities', capabilities);
DROP FUNCTION rights_in_audit_log;
