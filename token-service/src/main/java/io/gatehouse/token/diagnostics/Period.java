package io.gatehouse.token.diagnostics;

import io.gatehouse.common.errors.ApiException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A number of hours, of which the last holds the present. */
enum Period {
    DAY(24),
    WEEK(7 * 24),
    MONTH(30 * 24);

    private final int length;

    Period(int length) {
        this.length = length;
    }

    static Period named(@Nullable String name) {
        if (name == null || name.isBlank()) {
            return DAY;
        }
        return Stream.of(values())
                .filter(period -> period.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> ApiException.invalid("period", "must be one of: day, week, month"));
    }

    /** When each begins, oldest first. */
    List<Instant> hours(Instant now) {
        Instant last = now.truncatedTo(ChronoUnit.HOURS);
        return IntStream.rangeClosed(1, length)
                .mapToObj(place -> last.minus(length - place, ChronoUnit.HOURS))
                .toList();
    }
}
