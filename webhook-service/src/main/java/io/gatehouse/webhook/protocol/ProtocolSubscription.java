package io.gatehouse.webhook.protocol;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.RetryPolicy;
import io.gatehouse.webhook.delivery.RetrySchedule;
import io.gatehouse.webhook.events.EventNames;
import io.gatehouse.webhook.subscriptions.Subscription;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A webhook in the words of the OpenSocial protocol. */
public record ProtocolSubscription(
        @Schema(description = "Always `opensocial.webhook-subscription.v1`.") @NotNull
        String protocolId,

        @Schema(description = "Also its `id` under `/api/v1/webhooks`, where it can be changed or deleted.") @NotNull
        UUID subscriptionId,

        @Schema(description = "The app that it belongs to.") @NotNull
        AppId appId,

        @Schema(description = "Where its deliveries are posted.") @NotNull
        String targetUrl,

        @Schema(description = "The protocol's events that it gets, with any wildcard spelled out.") @NotNull
        List<String> events,

        @Schema(description = "As they were given. They filter nothing.") @NotNull
        List<String> resources,

        @Schema(description = "`active`; `paused`; or `failed` if the platform disabled it for failing or for a 410.")
        @NotNull
        String status,

        @Schema(description = "`json`, or `ndjson` for a body on one line.") @NotNull
        String deliveryMode,

        @Schema(description = "The app's own label for the secret, if it gave one.") @Nullable
        String secretRef,

        @Schema(
                description = "How failures are retried."
                        + " For a native webhook with no policy, an outline of the standard schedule.")
        @NotNull
        RetryPolicy retryPolicy,

        @Schema(description = "The app's own JSON. The answer that creates it adds `signingSecret`, that once.")
        @NotNull
        ObjectNode metadata,

        @Schema(description = "When it was made. It gets the events published since.") @NotNull
        Instant createdAt,

        @Schema(description = "When it was last changed.") @NotNull
        Instant updatedAt) {

    /** What a client says about its subscription. It is kept and told back, and changes no delivery. */
    record Annotations(List<String> resources, @Nullable String secretRef, ObjectNode metadata) {}

    static ProtocolSubscription of(Subscription webhook, Annotations annotations) {
        return new ProtocolSubscription(
                "opensocial.webhook-subscription.v1",
                webhook.id(),
                webhook.queue().appId(),
                webhook.url(),
                eventsOf(webhook),
                annotations.resources(),
                statusOf(webhook),
                webhook.format() == Format.PROTOCOL_NDJSON ? "ndjson" : "json",
                annotations.secretRef(),
                requireNonNullElse(webhook.options().retryPolicy(), RetrySchedule.OUTLINE),
                annotations.metadata(),
                webhook.createdAt(),
                webhook.updatedAt());
    }

    /** With wildcards spelled out. Empty for a webhook that the protocol cannot tell of. */
    static List<String> eventsOf(Subscription webhook) {
        return webhook.events().stream()
                .flatMap(name -> ProtocolNames.EVENTS.all().stream()
                        .filter(type -> EventNames.matching(type).contains(name)))
                .distinct()
                .toList();
    }

    private static String statusOf(Subscription webhook) {
        if (webhook.active()) {
            return "active";
        }
        return webhook.disabledReason() == null || webhook.awaitsConfirmation() ? "paused" : "failed";
    }
}
