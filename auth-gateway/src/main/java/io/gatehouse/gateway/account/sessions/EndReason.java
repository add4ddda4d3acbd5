package io.gatehouse.gateway.account.sessions;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Why a session ended, as {@code session.ended} reports it. */
enum EndReason {
    @JsonProperty("signed_out")
    SIGNED_OUT,
    /** By a newer sign-in: in the same browser, or one past the limit of devices. */
    @JsonProperty("replaced")
    REPLACED,
    /** Its grant could not be renewed. */
    @JsonProperty("revoked")
    REVOKED,
    @JsonProperty("expired")
    EXPIRED
}
