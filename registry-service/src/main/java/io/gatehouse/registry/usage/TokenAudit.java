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
        @NotNull Instant appUpdatedAt,
        @Schema(nullable = true) @Nullable Instant lastRotatedAt,
        @Schema(nullable = true) @Nullable Instant lastRevokedAt,
        @NotNull Instant currentTokenIssuedAt,
        @NotNull Instant recommendedRotateBy,
        long tokenAgeDays,
        long rotationWindowDays,
        @NotNull Freshness freshness) {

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
