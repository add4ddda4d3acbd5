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
import org.jspecify.annotations.Nullable;

/** A webhook in the words of the OpenSocial protocol. */
public record ProtocolSubscription(
        @NotNull String protocolId,
        @NotNull UUID subscriptionId,
        @NotNull AppId appId,
        @NotNull String targetUrl,
        @NotNull List<String> events,
        @NotNull List<String> resources,
        @NotNull String status,
        @NotNull String deliveryMode,
        @Nullable String secretRef,
        @NotNull RetryPolicy retryPolicy,
        @NotNull ObjectNode metadata,
        @NotNull Instant createdAt,
        @NotNull Instant updatedAt) {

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
