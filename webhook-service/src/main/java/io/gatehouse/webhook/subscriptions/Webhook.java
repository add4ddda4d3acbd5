package io.gatehouse.webhook.subscriptions;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.webhook.delivery.LastError;
import io.gatehouse.webhook.delivery.Signing;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A webhook on the wire. It has its secret only in the answer that creates it. */
@JsonPropertyOrder({"id", "url", "events"})
public record Webhook(
        @Schema(description = "The id to put in the paths of its routes.") @NotNull
        UUID id,

        @Schema(description = "Where its deliveries are posted.") @NotNull
        String url,

        @Schema(description = "The types and wildcards that it subscribes to.") @NotNull
        List<String> events,

        @JsonUnwrapped WebhookOptions options,

        @Schema(readOnly = true, description = "The names of its own headers. Their values are never shown.") @Nullable
        List<String> headerNames,

        @Schema(description = "The kind of signature. Left out if it is hmac, the default.") @Nullable
        Signing signing,

        @Schema(readOnly = true, description = "The whpk_ key that verifies its deliveries, if signing is ed25519.")
        @Nullable
        String publicKey,

        @Schema(
                readOnly = true,
                description =
                        "If a key with capabilities of its own set it up: those. It gets only the users' events that they cover.")
        @Nullable
        List<String> keyCapabilities,

        @Schema(description = "While false, nothing is sent and its deliveries wait.")
        boolean active,

        @Schema(
                description = "Why the platform switched it off, if it did: `gone` after a 410, `failing`,"
                        + " or `key_compromised`.")
        @Nullable
        String disabledReason,

        @Schema(readOnly = true, description = "Nothing is sent until then, because the receiver has asked so.")
        @Nullable
        Instant heldUntil,

        @Schema(
                description = "`failing` if an attempt has failed since the last success,"
                        + " and `disabled` if it is not active.")
        @NotNull
        Health health,

        @Schema(readOnly = true, description = "No attempt has succeeded since this one failed.") @Nullable
        Instant failingSince,

        @Schema(description = "Its latest failed attempt, tests aside. It stays after the webhook has recovered.")
        @Nullable
        LastError lastError,

        @Schema(description = "When it was made. It gets the events published since.") @NotNull
        Instant createdAt,

        @Schema(description = "The whsec_ secret that verifies its deliveries. Only in the answer that creates it.")
        @Nullable
        Secret secret) {

    static Webhook of(Subscription webhook) {
        return of(webhook, null);
    }

    static Webhook of(Subscription webhook, @Nullable Secret secret) {
        boolean shared = webhook.signing() == Signing.HMAC;
        return new Webhook(
                webhook.id(),
                webhook.url(),
                webhook.events(),
                webhook.options(),
                webhook.headerNames(),
                shared ? null : webhook.signing(),
                webhook.publicKey(),
                webhook.capabilities(),
                webhook.active(),
                webhook.disabledReason(),
                webhook.heldUntil(),
                Health.of(webhook),
                webhook.failingSince(),
                webhook.lastError(),
                webhook.createdAt(),
                shared ? secret : null);
    }
}
