package io.gatehouse.webhook.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.delivery.ProtocolDelivery;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.ALWAYS)
public record ProtocolQueue(
        @NotNull AppId appId,
        @NotNull Instant generatedAt,
        long queuedCount,
        long inFlightCount,
        long failedCount,
        long deadLetteredCount,
        long replayableCount,
        @Nullable Instant oldestQueuedAt,
        @Nullable Instant oldestRetryingAt,
        @Nullable Instant lastDeadLetteredAt,
        @NotNull ProtocolWorkers queueState,
        @NotNull List<ProtocolDelivery> deliveries) {

    static ProtocolQueue of(AppId app, Instant now, StatusCounts counts, List<ProtocolDelivery> deliveries) {
        return new ProtocolQueue(
                app,
                now,
                counts.queued(),
                counts.inFlight(),
                StatusCounts.FAILED,
                counts.deadLettered(),
                counts.replayable(),
                counts.oldestQueuedAt(),
                counts.oldestRetryingAt(),
                counts.lastDeadLetteredAt(),
                counts.workers(),
                deliveries);
    }
}
