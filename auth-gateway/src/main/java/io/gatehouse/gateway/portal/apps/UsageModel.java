package io.gatehouse.gateway.portal.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.IgnoredField;
import io.gatehouse.common.keys.RefusedCalls;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The parts of an app's usage summary that the portal shows. */
public record UsageModel(
        Grants grantCounts,
        Requests consentRequestCounts,
        Deliveries deliveryCounts,
        KeyAge tokenAudit,
        Refused authFailures,
        List<IgnoredField> ignoredFields,
        List<RefusedCalls> otherRefusals) {

    /** A registry of an earlier release gives neither ignored fields nor other refusals. */
    public UsageModel {
        ignoredFields = requireNonNullElse(ignoredFields, List.of());
        otherRefusals = requireNonNullElse(otherRefusals, List.of());
    }

    public List<Diagnosis> otherDiagnoses() {
        return Diagnosis.ofOthers(otherRefusals);
    }

    /** Of either kind, the latest first. */
    public List<Diagnosis> diagnoses() {
        return Stream.concat(authFailures.diagnoses().stream(), otherDiagnoses().stream())
                .sorted(Diagnosis.LATEST_FIRST)
                .toList();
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
