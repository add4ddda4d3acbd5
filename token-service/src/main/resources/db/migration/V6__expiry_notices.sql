-- When it was last told that the key is about to expire.
ALTER TABLE api_keys ADD COLUMN expiry_told_at timestamptz;

CREATE INDEX expiring_keys ON api_keys (expires_at)
    WHERE expires_at IS NOT NULL AND replaced_at IS NULL AND revoked_at IS NULL;
