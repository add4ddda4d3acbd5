package io.gatehouse.gateway.portal.page;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what a form sends, which is always text, into what the API takes. The API checks the values. */
public final class Forms {
    private Forms() {}

    /** Null for a field that was left empty. */
    public static @Nullable String text(@Nullable String typed) {
        return typed == null || typed.isBlank() ? null : typed.strip();
    }

    /** Those that are not blank. */
    public static List<String> lines(@Nullable String typed) {
        return requireNonNullElse(typed, "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
    }

    public static @Nullable Long number(String field, @Nullable String typed) {
        return text(typed) == null ? null : requiredNumber(field, typed);
    }

    public static long requiredNumber(String field, @Nullable String typed) {
        String digits = requireNonNullElse(text(typed), "");
        if (!digits.matches("\\d{1,15}")) {
            throw ApiException.invalid(field, "must be a whole number");
        }
        return Long.parseLong(digits);
    }

    /** What a {@code datetime-local} input sends, taken as UTC. Null for one that was left empty. */
    public static @Nullable Instant time(String field, @Nullable String typed) {
        String text = text(typed);
        try {
            return text == null ? null : LocalDateTime.parse(text).toInstant(ZoneOffset.UTC);
        } catch (DateTimeParseException malformed) {
            throw ApiException.invalid(field, "must be a date and a time");
        }
    }

    /** Seconds that are added to the present or taken from it, and so must leave a date that can be written. */
    public static Duration span(String field, @Nullable String seconds) {
        Duration span = Duration.ofSeconds(requiredNumber(field, seconds));
        if (span.toDays() > 3_650) {
            throw ApiException.invalid(field, "must be at most ten years");
        }
        return span;
    }
}
