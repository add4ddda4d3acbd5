package io.gatehouse.gateway.portal.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.IgnoredField;
import java.util.List;
import java.util.Map;

/** The parts of an app's usage summary that the portal shows. */
public record UsageModel(
        Grants grantCounts,
        Requests consentRequestCounts,
        Deliveries deliveryCounts,
        KeyAge tokenAudit,
        Refused authFailures,
        List<IgnoredField> ignoredFields) {

    /** A registry of an earlier release gives no ignored fields. */
    public UsageModel {
        ignoredFields = requireNonNullElse(ignoredFields, List.of());
    }

    public record Grants(long active) {}

    public record Requests(long pending) {}

    public record Deliveries(long queued, long retrying, long delivered, long deadLettered) {
        public long pending() {
            return queued + retrying;
        }
    }

    public record KeyAge(long tokenAgeDays, long rotationWindowDays, String freshness) {
        public boolean due() {
            return !freshness.equals("current");
        }
    }

    public record Refused(Map<String, Long> counts, List<AuthFailure> recent) {
        public long total() {
            return counts.values().stream().mapToLong(Long::longValue).sum();
        }

        public List<Diagnosis> diagnoses() {
            return Diagnosis.of(recent);
        }
    }
}
