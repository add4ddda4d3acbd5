package io.gatehouse.cli;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Times and durations as people type them. */
final class Times {

    private static final Pattern SPAN = Pattern.compile("(\\d{1,9})([smhd])");

    private Times() {}

    static Duration duration(String typed) {
        Matcher span = SPAN.matcher(typed.strip());
        if (!span.matches()) {
            throw new TypeConversionException("write a number and a unit, such as 90s, 15m, 12h or 7d");
        }
        ChronoUnit unit = switch (span.group(2)) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            default -> ChronoUnit.DAYS;
        };
        return Duration.of(Long.parseLong(span.group(1)), unit);
    }

    static Instant instant(String typed) {
        try {
            return OffsetDateTime.parse(typed.strip().replace(' ', 'T')).toInstant();
        } catch (DateTimeParseException notATime) {
            throw new TypeConversionException("write a time with its offset, such as 2027-01-31T09:00:00Z");
        }
    }
}
