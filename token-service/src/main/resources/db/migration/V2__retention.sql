ALTER TABLE grants ADD COLUMN changed_at timestamptz NOT NULL DEFAULT now();
CREATE INDEX withdrawn_grants ON grants (changed_at) WHERE NOT active;
CREATE INDEX api_keys_by_end ON api_keys (least(revoked_at, expires_at));
