-- When the key was reported as leaked, and the id that its line had until then.
ALTER TABLE api_keys
    ADD COLUMN reported_at timestamptz,
    ADD COLUMN leaked_line uuid;
