package io.gatehouse.registry.usage;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.keys.KeyUsage;
import io.gatehouse.registry.apps.AppView;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The age of an app's primary key. Rotation is advice: an old key goes on working. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record TokenAudit(
        @Schema(description = "When the app was last changed.") @NotNull
        Instant appUpdatedAt,

        @Schema(description = "When one of its keys was last rotated. Null if none was.", nullable = true) @Nullable
        Instant lastRotatedAt,

        @Schema(description = "When one of its keys was last revoked. Null if none was.", nullable = true) @Nullable
        Instant lastRevokedAt,

        @Schema(description = "When the primary key was issued.") @NotNull
        Instant currentTokenIssuedAt,

        @Schema(description = "When to rotate the primary key at the latest. It goes on working after that.") @NotNull
        Instant recommendedRotateBy,

        @Schema(description = "The primary key's age, in whole days.")
        long tokenAgeDays,

        @Schema(description = "The advised number of days between rotations.")
        long rotationWindowDays,

        @Schema(
                description =
                        "rotate_soon in the 14 days before recommendedRotateBy, current until then, and stale afterwards.")
        @NotNull
        Freshness freshness) {

    private static final Duration WINDOW = Duration.ofDays(90);
    private static final Duration WARNING = Duration.ofDays(14);

    public enum Freshness {
        @JsonProperty("current")
        CURRENT,
        @JsonProperty("rotate_soon")
        ROTATE_SOON,
        @JsonProperty("stale")
        STALE
    }

    static TokenAudit of(AppView app, KeyUsage keys, Instant now) {
        Instant issued = requireNonNullElse(keys.primaryIssuedAt(), app.createdAt());
        Instant rotateBy = issued.plus(WINDOW);
        long age = Math.max(0, Duration.between(issued, now).toDays());
        return new TokenAudit(
                app.updatedAt(),
                keys.lastRotatedAt(),
                keys.lastRevokedAt(),
                issued,
                rotateBy,
                age,
                WINDOW.toDays(),
                freshness(rotateBy, now));
    }

    static Freshness freshness(Instant rotateBy, Instant now) {
        if (!now.isBefore(rotateBy)) {
            return Freshness.STALE;
        }
        return now.isBefore(rotateBy.minus(WARNING)) ? Freshness.CURRENT : Freshness.ROTATE_SOON;
    }
}
