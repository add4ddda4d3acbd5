package io.gatehouse.registry.consent;

import com.fasterxml.jackson.annotation.JsonProperty;

public enum ConsentStatus {
    @JsonProperty("pending")
    PENDING,
    @JsonProperty("approved")
    APPROVED,
    @JsonProperty("rejected")
    REJECTED,
    /** The app was revoked first. */
    @JsonProperty("cancelled")
    CANCELLED,
    /** Never stored: a pending request reads as this once its time is up. */
    @JsonProperty("expired")
    EXPIRED
}
