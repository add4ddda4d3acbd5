package io.gatehouse.social.reputation;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import java.text.Normalizer;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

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
                        + " A repeat for the same user counts once, and with another `delta` or `topic` gets 409.")
        @NotNull
        String idempotencyKey,

        @Schema(
                description = "What the user showed expertise in, in one line of at most 64 characters."
                        + " All apps share the topics, and they are kept in lower case.")
        @Nullable
        String topic) {
    KarmaChange checked() {
        if (delta == 0) {
            throw ApiException.invalid("delta", "must not be 0");
        }
        String subject = Text.optionalLine("topic", topic, 64);
        return new KarmaChange(
                delta,
                Text.line("reason", reason, 200),
                Text.line("idempotencyKey", idempotencyKey, 200),
                subject == null
                        ? null
                        : Normalizer.normalize(subject.toLowerCase(Locale.ROOT), Normalizer.Form.NFC)
                                .replaceAll("\\p{Z}+", " "));
    }
}
