package io.gatehouse.webhook.delivery;

import com.fasterxml.jackson.annotation.JsonProperty;

/** How a webhook's deliveries are signed: {@code v1} or {@code v1a} of Standard Webhooks. */
public enum Signing {
    @JsonProperty("hmac")
    HMAC,
    @JsonProperty("ed25519")
    ED25519
}
