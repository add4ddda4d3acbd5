package io.gatehouse.webhook.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.delivery.Attempt;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.gatehouse.webhook.delivery.ProtocolDelivery;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.ALWAYS)
public record ProtocolAttempt(
        @Schema(description = "The delivery that was attempted.") @NotNull
        UUID deliveryId,

        @Schema(description = "The app that the subscription belongs to.") @NotNull
        AppId appId,

        @Schema(description = "The subscription that it was sent to.") @NotNull
        UUID subscriptionId,

        @Schema(description = "Its place among the delivery's attempts, from 1.")
        int attemptNumber,

        @Schema(description = "The status in which it left the delivery.") @NotNull
        DeliveryStatus outcome,

        @Schema(description = "When the request was made.") @NotNull
        Instant attemptedAt,

        @Schema(description = "The receiver's HTTP status. Null if there was none from 100 to 599.") @Nullable
        Integer responseStatusCode,

        @Schema(description = "The kind of failure, such as `http_status` or `timeout`. Null after a success.")
        @Nullable
        String errorCode,

        @Schema(description = "The failure, in words for people. Null after a success.") @Nullable
        String errorMessage,

        @Schema(description = "How long the attempt took, in milliseconds.")
        int durationMs,

        @Schema(description = "Has the start of the receiver's answer as `reply`, if there was one.") @NotNull
        Map<String, String> metadata,

        @Schema(description = "The same as `attemptedAt`.") @NotNull
        Instant createdAt) {

    static ProtocolAttempt of(AppId app, ProtocolDelivery delivery, Attempt attempt) {
        String reply = attempt.reply();
        return new ProtocolAttempt(
                delivery.deliveryId(),
                app,
                delivery.subscriptionId(),
                attempt.number(),
                attempt.outcome(),
                attempt.attemptedAt(),
                ProtocolHistory.tellable(attempt.statusCode()),
                attempt.errorKind(),
                attempt.errorMessage(),
                attempt.durationMs(),
                reply == null ? Map.of() : Map.of("reply", reply),
                attempt.attemptedAt());
    }
}
