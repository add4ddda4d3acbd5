package io.gatehouse.webhook.subscriptions;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Whether a webhook's deliveries are getting through. */
@Schema(name = "WebhookHealth")
public enum Health {
    @JsonProperty("healthy")
    HEALTHY,
    /** An attempt has failed, and none has succeeded since. */
    @JsonProperty("failing")
    FAILING,
    /** Nothing is sent, whoever switched it off. */
    @JsonProperty("disabled")
    DISABLED;

    static Health of(Subscription webhook) {
        if (!webhook.active()) {
            return DISABLED;
        }
        return webhook.failingSince() == null ? HEALTHY : FAILING;
    }
}
