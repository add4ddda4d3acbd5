package io.gatehouse.webhook.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.delivery.ProtocolDelivery;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.ALWAYS)
public record ProtocolQueue(
        @Schema(description = "The app whose deliveries are counted.") @NotNull
        AppId appId,

        @Schema(description = "When the counts were taken.") @NotNull
        Instant generatedAt,

        @Schema(description = "Deliveries with no attempt since they were queued or replayed.")
        long queuedCount,

        @Schema(description = "Deliveries that are being sent now.")
        long inFlightCount,

        @Schema(description = "Always 0: a failure is retried, or is a dead letter.")
        long failedCount,

        @Schema(description = "Deliveries that were given up, and are still kept.")
        long deadLetteredCount,

        @Schema(description = "Dead letters that ran out of attempts, or were answered 410.")
        long replayableCount,

        @Schema(description = "When the oldest `queued` delivery was made. Null if there is none.") @Nullable
        Instant oldestQueuedAt,

        @Schema(description = "When the oldest `retrying` delivery was made. Null if there is none.") @Nullable
        Instant oldestRetryingAt,

        @Schema(description = "When a delivery was last given up. Null if no dead letter is kept.") @Nullable
        Instant lastDeadLetteredAt,

        @Schema(description = "The app's deliveries again, counted as the jobs of a work queue.") @NotNull
        ProtocolWorkers queueState,

        @Schema(description = "Up to 100, of any status: the newest first, or after a cursor the oldest first.")
        @NotNull
        List<ProtocolDelivery> deliveries) {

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
