package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.LastError;
import io.gatehouse.webhook.delivery.Signing;
import io.gatehouse.webhook.events.WebhookQueue;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A webhook, without its secrets.
 *
 * @param capabilities those of the narrowed key that set it up, to which users' events are held
 * @param annotations JSON that the API which made the webhook keeps with it
 */
public record Subscription(
        WebhookQueue queue,
        String url,
        List<String> events,
        WebhookOptions options,
        @Nullable List<String> headerNames,
        Signing signing,
        @Nullable String publicKey,
        @Nullable List<String> capabilities,
        Format format,
        boolean active,
        @Nullable String disabledReason,
        @Nullable Instant heldUntil,
        @Nullable Instant failingSince,
        @Nullable LastError lastError,

        @Nullable String annotations,
        Instant createdAt,
        Instant updatedAt) {

    static final String KEY_COMPROMISED = "key_compromised";

    /** A webhook that has just been made, with the only sight of its secret. One that has a public key gives that. */
    public record Created(Subscription subscription, Secret secret) {}

    public UUID id() {
        return queue.webhookId();
    }

    /** Whether it is paused because a key that made or changed it has leaked. */
    public boolean awaitsConfirmation() {
        return KEY_COMPROMISED.equals(disabledReason);
    }

    /** The same answer for an absent webhook and for someone else's. */
    public static ApiException notFound() {
        return ApiException.notFound("webhook_not_found", "There is no such webhook.");
    }
}
