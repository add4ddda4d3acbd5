package io.gatehouse.token.sync;

import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.jobs.RetentionSettings;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** What this service deletes once the operator has set how long it is kept. */
class PrunedRows {
    @Produces
    @Singleton
    static OldRows withdrawnGrants(RetentionSettings retention) {
        return OldRows.in("grants", "NOT active AND changed_at < $1", retention.grants());
    }

    @Produces
    @Singleton
    static OldRows deadKeys(RetentionSettings retention) {
        return new OldRows(retention.keys(), """
        WITH dead AS (
            SELECT ARRAY(
                SELECT key_id FROM api_keys WHERE least(revoked_at, expires_at) < $1
                LIMIT $2 FOR UPDATE SKIP LOCKED) AS ids),
        tokens AS (DELETE FROM revoked_tokens WHERE key_id = ANY ((SELECT ids FROM dead)::uuid[]))
        DELETE FROM api_keys WHERE key_id = ANY ((SELECT ids FROM dead)::uuid[])""");
    }
}
