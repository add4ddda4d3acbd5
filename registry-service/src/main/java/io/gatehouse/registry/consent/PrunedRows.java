package io.gatehouse.registry.consent;

import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.jobs.RetentionSettings;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** What this service deletes once the operator has set how long it is kept. */
class PrunedRows {
    @Produces
    @Singleton
    static OldRows withdrawnGrants(RetentionSettings retention) {
        return OldRows.in("grants", "revoked_at < $1", retention.grants());
    }

    @Produces
    @Singleton
    static OldRows endedRequests(RetentionSettings retention) {
        return OldRows.in("consent_requests", "coalesce(decided_at, expires_at) < $1", retention.consentRequests());
    }
}
