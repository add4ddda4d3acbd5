package io.gatehouse.webhook.delivery;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The deliveries of one subject to an ordered webhook share a lane. The database keeps its order: {@code take_turn}
 * parks a delivery that is behind another, and a trigger wakes it when that one ends.
 */
public final class Lanes {
    private static final Instant PARKED = Instant.parse("3000-01-01T00:00:00Z");

    private Lanes() {}

    /** Null for a parked delivery, whose time nobody knows. */
    public static @Nullable Instant unlessParked(@Nullable Instant dueAt) {
        return dueAt == null || dueAt.isAfter(PARKED) ? null : dueAt;
    }
}
