package io.gatehouse.token.sync;

import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.jobs.RetentionSettings;
import io.gatehouse.token.diagnostics.RequestReports;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** What this service deletes: diagnostics after a fixed time, and the rest once the operator has set how long it is kept. */
class PrunedRows {
    @Produces
    @Singleton
    static OldRows requestCounts() {
        return OldRows.in("request_counts", "hour < $1", Optional.of(RequestReports.KEPT_FOR));
    }

    @Produces
    @Singleton
    static OldRows refusedCalls() {
        return OldRows.in("refused_calls", "last_seen_at < $1", Optional.of(RequestReports.KEPT_FOR));
    }

    /** There is one for each start of a gateway, which is too few to need an index. */
    @Produces
    @Singleton
    static OldRows silentReporters() {
        return OldRows.in("request_reporters", "reported_at < $1", Optional.of(Duration.ofDays(1)));
    }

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
