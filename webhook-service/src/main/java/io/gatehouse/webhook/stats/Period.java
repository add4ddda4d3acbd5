package io.gatehouse.webhook.stats;

import io.gatehouse.common.errors.ApiException;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stretch of time that ends now, and the steps in which it is counted. */
enum Period {
    HOUR(Duration.ofMinutes(2), 30),
    DAY(Duration.ofHours(1), 24),
    WEEK(Duration.ofHours(6), 28),
    MONTH(Duration.ofDays(1), 30);

    private final long stepSeconds;
    private final int steps;

    Period(Duration step, int steps) {
        this.stepSeconds = step.toSeconds();
        this.steps = steps;
    }

    static Period named(@Nullable String name) {
        if (name == null || name.isBlank()) {
            return DAY;
        }
        return Stream.of(values())
                .filter(period -> period.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> ApiException.invalid("period", "must be one of: hour, day, week, month"));
    }

    long stepSeconds() {
        return stepSeconds;
    }

    int steps() {
        return steps;
    }

    /** Steps begin at round times in UTC, and the last one holds the present. */
    Instant start(Instant now) {
        return Instant.ofEpochSecond((now.getEpochSecond() / stepSeconds - (steps - 1)) * stepSeconds);
    }
}
