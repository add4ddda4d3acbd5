package io.gatehouse.webhook.stats;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/**
 * A webhook's deliveries, by when they were queued and by the state that they are in now.
 *
 * @param buckets oldest first, the empty ones included
 * @param truncated whether there were too many to count, so that the oldest are missing
 */
@Schema(name = "DeliveryStats")
public record Timeline(long bucketSeconds, @NotNull List<Bucket> buckets, boolean truncated) {
    @Schema(name = "DeliveryBucket")
    public record Bucket(@NotNull Instant start, long delivered, long pending, long deadLettered) {
        long total() {
            return delivered + pending + deadLettered;
        }
    }
}
