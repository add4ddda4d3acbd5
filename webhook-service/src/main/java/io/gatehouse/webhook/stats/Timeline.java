package io.gatehouse.webhook.stats;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A webhook's deliveries, by when they were queued and by the state that they are in now. */
@Schema(name = "DeliveryStats")
public record Timeline(
        @Schema(description = "How long each bucket is, in seconds.")
        long bucketSeconds,

        @Schema(description = "Oldest first, the empty ones included. The last one holds the present.") @NotNull
        List<Bucket> buckets,

        @Schema(description = "True if counting stopped at 100,000 deliveries, so that the oldest are missing.")
        boolean truncated) {
    @Schema(name = "DeliveryBucket")
    public record Bucket(
            @Schema(description = "When the bucket begins, at a round time in UTC.") @NotNull
            Instant start,

            @Schema(description = "How many of the deliveries queued in it have succeeded.")
            long delivered,

            @Schema(description = "How many of them are still queued or retrying.")
            long pending,

            @Schema(description = "How many of them were given up.")
            long deadLettered) {
        long total() {
            return delivered + pending + deadLettered;
        }
    }
}
