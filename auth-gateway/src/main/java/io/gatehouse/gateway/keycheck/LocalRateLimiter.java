package io.gatehouse.gateway.keycheck;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import io.gatehouse.common.settings.RateLimit;
import java.time.Clock;
import java.time.Duration;

/** Fixed windows in this replica's memory. */
public final class LocalRateLimiter {

    private final Clock clock;
    private final Cache<String, Window> windows = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfter(Expiry.<String, Window>writing(
                    (key, window) -> Duration.ofMillis(window.limit().windowMs())))
            .build();

    private record Window(RateLimit limit, long endsAt, long used) {}

    public LocalRateLimiter(Clock clock) {
        this.clock = clock;
    }

    public Allowance count(String key, RateLimit limit) {
        long now = clock.millis();
        Window window = windows.asMap()
                .compute(
                        key,
                        (ignored, open) -> open == null
                                        || open.endsAt() <= now
                                        || !open.limit().equals(limit)
                                ? new Window(limit, now + limit.windowMs(), 1)
                                : new Window(limit, open.endsAt(), open.used() + 1));
        return new Allowance(limit, window.used(), window.endsAt() - now);
    }

    public boolean isSpent(String key) {
        Window window = windows.getIfPresent(key);
        return window != null
                && window.endsAt() > clock.millis()
                && window.used() >= window.limit().maxRequests();
    }
}
