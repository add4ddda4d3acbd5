package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One refused call. Its action names the route as we declared it, and so holds nothing that the caller sent. */
public record AuthFailure(
        @NotNull AppId appId,
        @NotNull FailureType failureType,
        @NotNull String action,
        @NotNull Instant issuedAt,
        @NotNull AuthFailureDetails details) {

    /** How many are kept for each app. */
    public static final int KEPT = 50;

    /** The refusal's code and sentence, and the key if it was once the app's own. */
    public record AuthFailureDetails(
            @NotNull String code,
            @NotNull String message,
            @Nullable UUID keyId) {}
}
