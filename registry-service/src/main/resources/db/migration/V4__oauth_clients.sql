-- Only a public client has browser origins: those of its redirect URIs.
ALTER TABLE apps
    ADD COLUMN public_client   boolean NOT NULL DEFAULT false,
    ADD COLUMN browser_origins text[]  NOT NULL DEFAULT '{}';
CREATE INDEX apps_by_browser_origin ON apps USING gin (browser_origins) WHERE public_client;

ALTER TABLE grants ADD COLUMN did text;
CREATE INDEX grants_by_subject ON grants (subject_id, app_id);

ALTER TABLE consent_requests
    ADD COLUMN did          text,
    ADD COLUMN redirect_uri text,
    ADD COLUMN state        text;
