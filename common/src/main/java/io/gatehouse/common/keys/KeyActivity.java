package io.gatehouse.common.keys;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.ids.AppId;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What one gateway saw since it last told token-service. */
public record KeyActivity(List<UUID> usedKeys, List<AppFailures> refusals, List<AppIgnoredFields> ignored) {

    /** A gateway of an earlier release reports no ignored fields. */
    public KeyActivity {
        ignored = requireNonNullElse(ignored, List.of());
    }

    public boolean hasNothing() {
        return usedKeys.isEmpty() && refusals.isEmpty() && ignored.isEmpty();
    }

    public record AppIgnoredFields(AppId appId, List<IgnoredField> fields) {}

    /** The counts are whole; the list holds only the latest. */
    public record AppFailures(AppId appId, Map<FailureType, Long> counts, List<AuthFailure> latest) {}
}
