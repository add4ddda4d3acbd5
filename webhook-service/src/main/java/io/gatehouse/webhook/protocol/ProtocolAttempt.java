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
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.ALWAYS)
public record ProtocolAttempt(
        @NotNull UUID deliveryId,
        @NotNull AppId appId,
        @NotNull UUID subscriptionId,
        int attemptNumber,
        @NotNull DeliveryStatus outcome,
        @NotNull Instant attemptedAt,
        @Nullable Integer responseStatusCode,
        @Nullable String errorCode,
        @Nullable String errorMessage,
        int durationMs,
        @NotNull Map<String, String> metadata,
        @NotNull Instant createdAt) {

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
