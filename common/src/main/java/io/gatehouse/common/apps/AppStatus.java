package io.gatehouse.common.apps;

import com.fasterxml.jackson.annotation.JsonProperty;

public enum AppStatus {
    /** Awaits review: it may read itself and manage its keys and webhooks. */
    @JsonProperty("draft")
    DRAFT,
    @JsonProperty("active")
    ACTIVE,
    /** Its calls are refused and its deliveries wait. */
    @JsonProperty("paused")
    PAUSED,
    @JsonProperty("revoked")
    REVOKED
}
