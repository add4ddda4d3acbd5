package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.webhook.delivery.RetryPolicy;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A webhook on the wire. It has its secret only in the answer that creates it. */
public record Webhook(
        @NotNull UUID id,
        @NotNull String url,
        @NotNull List<String> events,
        @Nullable String communityDid,
        boolean active,
        @Nullable String disabledReason,
        @Nullable RetryPolicy retryPolicy,
        @Nullable Integer maxPerSecond,
        @NotNull Instant createdAt,
        @Nullable Secret secret) {

    static Webhook of(Subscription webhook) {
        return of(webhook, null);
    }

    static Webhook of(Subscription webhook, @Nullable Secret secret) {
        return new Webhook(
                webhook.id(),
                webhook.url(),
                webhook.events(),
                webhook.communityDid(),
                webhook.active(),
                webhook.disabledReason(),
                webhook.retryPolicy(),
                webhook.maxPerSecond(),
                webhook.createdAt(),
                secret);
    }
}
