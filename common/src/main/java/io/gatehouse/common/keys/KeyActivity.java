package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What one gateway saw since it last told token-service. */
public record KeyActivity(List<UUID> usedKeys, List<AppFailures> refusals) {

    /** The counts are whole; the list holds only the latest. */
    public record AppFailures(AppId appId, Map<FailureType, Long> counts, List<AuthFailure> latest) {}
}
