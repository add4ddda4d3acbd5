package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What one gateway saw since it last told token-service. */
public record Activity(List<UUID> usedKeys, List<Refusals> refusals) {

    /** The counts are whole; the list holds only the latest. */
    public record Refusals(AppId appId, Map<FailureType, Long> counts, List<AuthFailure> latest) {}
}
