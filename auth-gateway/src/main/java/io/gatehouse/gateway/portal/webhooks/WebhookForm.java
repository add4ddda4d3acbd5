package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.gateway.portal.page.Forms;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Objects;
import org.jboss.resteasy.reactive.RestForm;
import org.jspecify.annotations.Nullable;

/** The fields for adding or changing a webhook. One that is left empty goes back to the platform's default. */
public record WebhookForm(
        @RestForm @Nullable String url,
        @RestForm List<String> events,
        @RestForm @Nullable String communityDid,
        @RestForm @Nullable String maxPerSecond,
        @RestForm("retryPolicy.maxAttempts") @Nullable String maxAttempts,
        @RestForm("retryPolicy.backoffMs") @Nullable String backoffMs,
        @RestForm("retryPolicy.maxBackoffMs") @Nullable String maxBackoffMs) {

    JsonObject toJson() {
        return JsonObject.of(
                "url",
                url,
                "events",
                events,
                "communityDid",
                Forms.text(communityDid),
                "maxPerSecond",
                Forms.number("maxPerSecond", maxPerSecond),
                "retryPolicy",
                retryPolicy());
    }

    private @Nullable JsonObject retryPolicy() {
        JsonObject policy = JsonObject.of(
                "maxAttempts", Forms.number("retryPolicy.maxAttempts", maxAttempts),
                "backoffMs", Forms.number("retryPolicy.backoffMs", backoffMs),
                "maxBackoffMs", Forms.number("retryPolicy.maxBackoffMs", maxBackoffMs));
        return policy.getMap().values().stream().allMatch(Objects::isNull) ? null : policy;
    }
}
