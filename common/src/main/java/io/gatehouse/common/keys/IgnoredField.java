package io.gatehouse.common.keys;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;

/** A field or a query parameter that an app has sent, and that the route does not read. Its name is percent-encoded. */
public record IgnoredField(
        @NotNull String action,
        @NotNull String name,
        @NotNull Instant lastSeenAt) {

    /** How many are kept for each app. */
    public static final int KEPT = 50;
}
