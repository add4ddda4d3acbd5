package io.gatehouse.webhook.delivery;

import io.gatehouse.webhook.events.ProtocolEvent;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A delivery in the words of the OpenSocial protocol: the body that a receiver gets, and a row of its history. */
public record ProtocolDelivery(
        @Schema(description = "Always `opensocial.protocol.v1`.") @NotNull
        String protocolId,

        @Schema(description = "Sent as `webhook-id`. It is the same on every retry and replay.") @NotNull
        UUID deliveryId,

        @Schema(description = "The subscription that it goes to.") @NotNull
        UUID subscriptionId,

        @Schema(description = "The protocol's name for the event, such as `profile.updated`.") @NotNull
        String eventName,

        @Schema(
                description = "`queued` before an attempt and `retrying` after a failed one."
                        + " It ends as `delivered` or `dead_lettered`.")
        @NotNull
        DeliveryStatus status,

        @Schema(description = "How many attempts have been made. In a body that is sent, that one counts.")
        int attemptCount,

        @Schema(
                description = "When it is due."
                        + " Absent while it is being sent or waits behind an earlier event, and once it has ended.")
        @Nullable
        Instant nextAttemptAt,

        @Schema(description = "When it was last attempted, if it has been.") @Nullable
        Instant lastAttemptAt,

        @Schema(description = "When it succeeded. Only if it is `delivered`.") @Nullable
        Instant deliveredAt,

        @Schema(description = "The HTTP status of the last attempt, if it got one from 100 to 599.") @Nullable
        Integer responseStatusCode,

        @Schema(description = "Why the last attempt failed, if it did.") @Nullable
        String errorMessage,

        @Schema(description = "The event, with its data in its own `payload`.") @NotNull
        ProtocolEvent payload,

        @Schema(description = "Has the id that the publisher gave the event, as `eventId`.") @NotNull
        Map<String, String> metadata,

        @Schema(description = "When it was first queued.") @NotNull
        Instant createdAt) {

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
