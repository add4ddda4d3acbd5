package io.gatehouse.webhook.delivery;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Why a delivery became a dead letter. */
public enum DeadReason {
    @JsonProperty("attempts_exhausted")
    ATTEMPTS_EXHAUSTED,
    /** The receiver answered 410. */
    @JsonProperty("gone")
    GONE,
    /** The app was revoked, or lost the grant or the status under which it could see the event. */
    @JsonProperty("access_withdrawn")
    ACCESS_WITHDRAWN,
    /** It was still pending at the retention limit. */
    @JsonProperty("expired")
    EXPIRED
}
