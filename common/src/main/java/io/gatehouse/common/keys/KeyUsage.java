package io.gatehouse.common.keys;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** token-service's part of an app's usage summary. */
public record KeyUsage(
        @Nullable Instant primaryIssuedAt,
        @Nullable Instant lastRotatedAt,
        @Nullable Instant lastRevokedAt,
        Map<FailureType, Long> failureCounts,
        List<AuthFailure> recentFailures,
        List<IgnoredField> ignoredFields,
        List<RefusedCalls> otherRefusals) {

    /** A token-service of an earlier release keeps neither ignored fields nor other refusals. */
    public KeyUsage {
        ignoredFields = requireNonNullElse(ignoredFields, List.of());
        otherRefusals = requireNonNullElse(otherRefusals, List.of());
    }
}
