package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.jobs.RetentionSettings;
import io.gatehouse.webhook.settings.DeliverySettings;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What this service deletes beside events and deliveries. */
class PrunedRows {
    @Produces
    @Singleton
    static OldRows withdrawnGrants(RetentionSettings retention) {
        return OldRows.in("grants", "NOT active AND changed_at < $1", retention.grants());
    }

    /** By then the records before a watermark have long been read. */
    @Produces
    @Singleton
    static OldRows watermarks(DeliverySettings settings) {
        return OldRows.in("watermarks", "created_at < $1", untilLongRead(settings));
    }

    /** And so have the records that an erasure is there to stop. */
    @Produces
    @Singleton
    static OldRows erasures(DeliverySettings settings) {
        return OldRows.in("erasures", "turn_at IS NULL AND created_at < $1", untilLongRead(settings));
    }

    private static Optional<Duration> untilLongRead(DeliverySettings settings) {
        return Optional.of(Collections.max(List.of(settings.retention(), Duration.ofDays(30))));
    }
}
