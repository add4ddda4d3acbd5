package io.gatehouse.social.reputation;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;

/** The key is the app's own. A repeat with the same one, for the same user, counts once. */
public record KarmaChange(
        @NotNull @Min(-1_000_000) @Max(1_000_000) Integer delta,
        @NotNull String reason,
        @NotNull String idempotencyKey) {
    KarmaChange checked() {
        if (delta == 0) {
            throw ApiException.invalid("delta", "must not be 0");
        }
        return new KarmaChange(
                delta, Text.line("reason", reason, 200), Text.line("idempotencyKey", idempotencyKey, 200));
    }
}
