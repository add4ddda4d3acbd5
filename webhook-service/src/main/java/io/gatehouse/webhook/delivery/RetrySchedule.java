package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNullElse;

import io.netty.handler.codec.DateFormatter;
import java.time.Duration;
import java.time.Instant;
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

    /** Netty's parser throws past this. */
    private static final int LONGEST_DATE = 64;

    private RetrySchedule() {}

    /**
     * Empty when the attempts are used up.
     *
     * @param chance from 0 to 1; it lengthens the wait by up to a tenth, so that retries spread out
     */
    static Optional<Duration> waitAfter(int failures, @Nullable RetryPolicy policy, double chance) {
        if (failures >= requireNonNullElse(policy, OUTLINE).maxAttempts()) {
            return Optional.empty();
        }
        double millis = policy == null
                ? STANDARD.get(failures - 1).toMillis()
                : Math.min(Math.scalb((double) policy.backoffMs(), failures - 1), (double) policy.maxBackoffMs());
        long capped = Math.max(SHORTEST_MS, Math.min((long) millis, LONGEST_MS));
        // After the cap, or all the deliveries that have reached it would keep in step.
        return Optional.of(Duration.ofMillis(capped + (long) (capped * chance / 10)));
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
        return Optional.of(value)
                .filter(text -> text.length() <= LONGEST_DATE)
                .map(DateFormatter::parseHttpDate)
                .map(then -> Duration.between(now, then.toInstant()).toMillis() / 1000.0)
                .orElse(0.0);
    }
}
