package io.gatehouse.common.outbound;

import io.netty.handler.codec.DateFormatter;
import io.vertx.core.MultiMap;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** How long a server that is limiting us, or is in trouble, asks us to wait. */
public final class AskedWait {

    private static final long LONGEST_SECONDS = 86_400;
    private static final long EARLIEST_TIME = 1_000_000_000;

    private AskedWait() {}

    /** The reference PDS gives RateLimit-Reset as a time, and the IETF's draft as a delay. */
    public static Optional<Duration> in(MultiMap headers, Instant now) {
        return number(headers, "Retry-After")
                .or(() -> Optional.ofNullable(headers.get("Retry-After"))
                        .map(DateFormatter::parseHttpDate)
                        .map(date -> date.toInstant().getEpochSecond() - now.getEpochSecond()))
                .or(() -> number(headers, "RateLimit-Reset")
                        .map(reset -> reset > EARLIEST_TIME ? reset - now.getEpochSecond() : reset))
                .filter(seconds -> seconds > 0)
                .map(seconds -> Duration.ofSeconds(Math.min(seconds, LONGEST_SECONDS)));
    }

    private static Optional<Long> number(MultiMap headers, String name) {
        return Optional.ofNullable(headers.get(name))
                .filter(text -> text.matches("\\d{1,12}"))
                .map(Long::valueOf);
    }
}
