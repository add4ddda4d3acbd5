package io.gatehouse.common.keys;

import com.fasterxml.jackson.annotation.JsonProperty;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Calls that were refused alike, with a 429 or by a guarded service. None of them is an {@link AuthFailure}. */
public record RefusedCalls(
        @Schema(description = "Who refused them: the gateway, or a service behind it.") @NotNull
        RefusedBy refusedBy,

        @Schema(description = "The method and the route as it is declared. For a guarded route, that is its prefix.")
        @NotNull
        String action,

        @Schema(description = "The HTTP status of the answers.")
        int status,

        @Schema(description = "The error's code. Absent if the answer gave none.") @Nullable
        String code,

        @Schema(description = "The key that made the calls, or got their tokens. Absent for a public client.") @Nullable
        UUID keyId,

        @Schema(description = "How many there have been since this entry was first listed.")
        long count,

        @Schema(description = "When the latest was refused.") @NotNull
        Instant lastSeenAt) {

    /** How many are kept for each app: this many of 429s, and as many of the rest. */
    public static final int KEPT = 50;

    public enum RefusedBy {
        @JsonProperty("gateway")
        GATEWAY,
        @JsonProperty("service")
        SERVICE
    }
}
