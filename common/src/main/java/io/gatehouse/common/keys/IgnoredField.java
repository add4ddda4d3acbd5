package io.gatehouse.common.keys;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A field or a query parameter that an app has sent, and that the route does not read. Its name is percent-encoded. */
public record IgnoredField(
        @Schema(description = "The method and the route as it is declared.") @NotNull
        String action,

        @Schema(description = "The name of the field or parameter, percent-encoded.") @NotNull
        String name,

        @Schema(description = "When the app last sent it.") @NotNull
        Instant lastSeenAt) {

    /** How many are kept for each app. */
    public static final int KEPT = 50;
}
