-- The same rule as before. As one expression, each call paid for setting up the part on grants, needed or not.
CREATE OR REPLACE FUNCTION had_access(app text, who audience, place record_place) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM FROM watermarks WHERE app_id = app AND grant_id IS NULL AND is_before(place, topic_id, offsets)
        AND (capabilities = '{}' OR capabilities = '{*}' AND app <> ALL (who.apps))
    LIMIT 1;
    IF FOUND THEN
        RETURN false;
    END IF;
    IF who.everyone OR app = ANY (who.apps) THEN
        RETURN true;
    END IF;
    RETURN EXISTS (
        SELECT FROM apps a, unnest(who.capabilities) needed
        WHERE a.app_id = app AND needed = ANY (a.capabilities) AND NOT EXISTS (
            SELECT FROM watermarks m
            WHERE m.app_id = app AND m.grant_id IS NULL AND needed = ANY (m.capabilities)
                AND is_before(place, m.topic_id, m.offsets))
    ) AND EXISTS (
        SELECT FROM grants g, unnest(who.capabilities) needed
        WHERE g.active AND g.user_id = ANY (who.users) AND g.app_id = app AND needed = ANY (g.capabilities)
            AND NOT EXISTS (
                SELECT FROM watermarks m
                WHERE m.app_id = app AND m.grant_id = g.grant_id AND needed = ANY (m.capabilities)
                    AND is_before(place, m.topic_id, m.offsets)));
END $$;
