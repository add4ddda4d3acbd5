package io.gatehouse.common.keys;

import com.fasterxml.jackson.annotation.JsonProperty;

public enum KeyStatus {
    @JsonProperty("active")
    ACTIVE,
    /** Replaced, but it works until its grace ends. */
    @JsonProperty("grace")
    GRACE,
    @JsonProperty("rotated")
    ROTATED,
    @JsonProperty("expired")
    EXPIRED,
    @JsonProperty("revoked")
    REVOKED;

    public boolean works() {
        return this == ACTIVE || this == GRACE;
    }
}
