package io.gatehouse.social.reputation;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

public record KarmaChange(
        @Schema(description = "What to add, or if negative to take away. It cannot be 0, and karma stops at 0.")
        @NotNull
        @Min(-1_000_000)
        @Max(1_000_000)
        Integer delta,

        @Schema(description = "Why, in one line of at most 200 characters.") @NotNull
        String reason,

        @Schema(
                description = "Your own id for this change, of at most 200 characters."
                        + " A repeat for the same user counts once, and with another `delta` gets 409.")
        @NotNull
        String idempotencyKey) {
    KarmaChange checked() {
        if (delta == 0) {
            throw ApiException.invalid("delta", "must not be 0");
        }
        return new KarmaChange(
                delta, Text.line("reason", reason, 200), Text.line("idempotencyKey", idempotencyKey, 200));
    }
}
