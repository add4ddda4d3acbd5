package io.gatehouse.webhook.delivery;

import java.time.Instant;
import java.util.UUID;

/** A delivery's id starts with the time at which it was queued, so a range of ids is a stretch of time. */
public final class DeliveryIds {
    private DeliveryIds() {}

    /** Sorts after every id made before this millisecond, and before all the rest. */
    public static UUID firstAt(Instant time) {
        return new UUID(Math.max(0, time.toEpochMilli()) << 16, 0);
    }
}
