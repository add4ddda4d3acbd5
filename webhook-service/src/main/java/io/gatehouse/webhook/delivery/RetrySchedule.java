package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When to try again. */
public final class RetrySchedule {

    private static final List<Duration> STANDARD = Stream.of("5S", "5M", "30M", "2H", "5H", "10H", "14H", "20H", "24H")
            .map(wait -> Duration.parse("PT" + wait))
            .toList();

    /** The standard schedule's attempts and its shortest and longest waits, for a client that must see a policy. */
    public static final RetryPolicy OUTLINE = new RetryPolicy(
            STANDARD.size() + 1,
            STANDARD.get(0).toMillis(),
            STANDARD.get(STANDARD.size() - 1).toMillis());

    private static final long SHORTEST_MS = 100;
    private static final long LONGEST_MS = Duration.ofDays(365).toMillis();
    private static final double LONGEST_RETRY_AFTER_SECONDS = 24 * 60 * 60;

    private RetrySchedule() {}

    /**
     * Empty when the attempts are used up.
     *
     * @param chance from 0 to 1; it lengthens a standard wait by up to a tenth, so that retries spread out
     */
    static Optional<Duration> waitAfter(int failures, @Nullable RetryPolicy policy, double chance) {
        if (failures >= requireNonNullElse(policy, OUTLINE).maxAttempts()) {
            return Optional.empty();
        }
        double millis = policy == null
                ? STANDARD.get(failures - 1).toMillis() * (1 + chance / 10)
                : Math.min(Math.scalb((double) policy.backoffMs(), failures - 1), (double) policy.maxBackoffMs());
        return Optional.of(Duration.ofMillis(Math.max(SHORTEST_MS, Math.min((long) millis, LONGEST_MS))));
    }

    /** The wait that a {@code Retry-After} asks for (RFC 9110, section 10.2.3); none if it makes no sense. */
    static Duration retryAfter(@Nullable String header, Instant now) {
        double seconds = header == null ? 0 : secondsIn(header.strip(), now);
        return Duration.ofSeconds((long) Math.max(0, Math.min(Math.ceil(seconds), LONGEST_RETRY_AFTER_SECONDS)));
    }

    private static double secondsIn(String value, Instant now) {
        if (value.matches("\\d+")) {
            return Double.parseDouble(value);
        }
        try {
            Instant then = ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant();
            return Duration.between(now, then).toMillis() / 1000.0;
        } catch (DateTimeParseException nonsense) {
            return 0;
        }
    }
}
