-- Null, or the only apps that the rest of the audience may admit.
ALTER TYPE audience ADD ATTRIBUTE only_apps text[];

CREATE OR REPLACE FUNCTION may_see(app apps, who audience) RETURNS boolean STABLE
RETURN (app).status <> 'revoked'
    AND (app).app_id <> ALL ((who).excluded)
    AND ((who).only_apps IS NULL OR (app).app_id = ANY ((who).only_apps))
    AND ((app).app_id = ANY ((who).apps)
        OR (app).status <> 'draft'
            AND ((who).everyone OR (app).capabilities && (who).capabilities AND is_granted((app).app_id, who)));
