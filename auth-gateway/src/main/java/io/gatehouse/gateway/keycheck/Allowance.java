package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.settings.RateLimit;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;

/** Where a request stands in its window. */
public record Allowance(RateLimit limit, long used, long resetsInMs) {

    private static final CharSequence LIMIT = HttpHeaders.createOptimized("RateLimit-Limit");
    private static final CharSequence REMAINING = HttpHeaders.createOptimized("RateLimit-Remaining");
    private static final CharSequence RESET = HttpHeaders.createOptimized("RateLimit-Reset");

    public static boolean isToldIn(HttpServerResponse response) {
        return response.headers().contains(LIMIT);
    }

    public boolean isExceeded() {
        return used > limit.maxRequests();
    }

    /** Tells the caller where it stands, and refuses it if that is past the limit. */
    public void enforce(HttpServerResponse response) {
        response.putHeader(LIMIT, Integer.toString(limit.maxRequests()))
                .putHeader(REMAINING, Long.toString(Math.max(0, limit.maxRequests() - used)))
                .putHeader(RESET, Long.toString((resetsInMs + 999) / 1000));
        if (isExceeded()) {
            throw ApiException.tooManyRequests(
                    "Too many requests: the limit is " + limit.maxRequests() + " in " + limit.windowMs() + " ms.",
                    Duration.ofMillis(resetsInMs));
        }
    }
}
