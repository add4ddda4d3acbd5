package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One refused call. Its action names the route as we declared it, and so holds nothing that the caller sent. */
public record AuthFailure(
        @Schema(description = "The app that the call concerned.") @NotNull
        AppId appId,

        @Schema(description = "The kind of failure under which it is counted.") @NotNull
        FailureType failureType,

        @Schema(description = "The method and the route as it is declared.") @NotNull
        String action,

        @Schema(description = "When the call was refused.") @NotNull
        Instant issuedAt,

        @Schema(description = "Why it was refused.") @NotNull
        AuthFailureDetails details) {

    /** How many are kept for each app. */
    public static final int KEPT = 50;

    /** The refusal's code and sentence, and the key if it was once the app's own. */
    public record AuthFailureDetails(
            @Schema(description = "The error's code, such as key_rotated.") @NotNull
            String code,

            @Schema(description = "The cause, in a sentence.") @NotNull
            String message,

            @Schema(description = "The key that was used, if it is or was one of the app's own.") @Nullable
            UUID keyId) {}
}
