package io.gatehouse.gateway.portal.webhooks;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A delivery, as the API shows it. */
public record DeliveryModel(
        UUID deliveryId,
        UUID webhookId,
        String eventId,
        String type,
        String status,
        long attemptCount,
        @Nullable Integer lastStatusCode,
        @Nullable Instant nextAttemptAt,
        @Nullable String deadLetterReason,
        Instant createdAt) {

    public record Attempt(
            int number,
            Instant attemptedAt,
            long durationMs,
            @Nullable Integer statusCode,
            @Nullable String errorMessage,
            @Nullable String reply,
            String outcome) {
        public boolean succeeded() {
            return outcome.equals("delivered");
        }
    }

    record Detail(DeliveryModel delivery, List<Attempt> attempts) {}

    public record Many(
            List<DeliveryModel> deliveries, @Nullable String cursor) {}

    public boolean pending() {
        return status.equals("queued") || status.equals("retrying");
    }

    public @Nullable String whyGivenUp() {
        return switch (requireNonNullElse(deadLetterReason, "")) {
            case "attempts_exhausted" -> "Every attempt failed. Fix the endpoint, then replay it.";
            case "gone" -> "The endpoint answered 410 Gone.";
            case "access_withdrawn" -> "The app lost its access to this event before it could be sent.";
            case "expired" -> "It was still waiting at the end of the retention period.";
            default -> null;
        };
    }
}
