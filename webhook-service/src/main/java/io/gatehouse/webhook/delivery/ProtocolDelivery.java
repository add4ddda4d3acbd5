package io.gatehouse.webhook.delivery;

import io.gatehouse.webhook.events.ProtocolEvent;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A delivery in the words of the OpenSocial protocol: the body that a receiver gets, and a row of its history. */
public record ProtocolDelivery(
        @NotNull String protocolId,
        @NotNull UUID deliveryId,
        @NotNull UUID subscriptionId,
        @NotNull String eventName,
        @NotNull DeliveryStatus status,
        int attemptCount,
        @Nullable Instant nextAttemptAt,
        @Nullable Instant lastAttemptAt,
        @Nullable Instant deliveredAt,
        @Nullable Integer responseStatusCode,
        @Nullable String errorMessage,
        @NotNull ProtocolEvent payload,
        @NotNull Map<String, String> metadata,
        @NotNull Instant createdAt) {

    static ProtocolDelivery toSend(Job job) {
        ProtocolEvent event = ProtocolEvent.of(job.logged(), job.queue().appId());
        return new ProtocolDelivery(
                ProtocolEvent.PROTOCOL_ID,
                job.id(),
                job.queue().webhookId(),
                event.event(),
                job.attemptCount() > job.roundStart() ? DeliveryStatus.RETRYING : DeliveryStatus.QUEUED,
                job.attemptNumber(),
                null,
                null,
                null,
                null,
                null,
                event,
                Map.of("eventId", job.event().id()),
                job.createdAt());
    }
}
