package io.gatehouse.gateway.access;

import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.gateway.http.ClientAddresses;
import io.gatehouse.gateway.keycheck.RateLimiter;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** The limit, per client address, on what can be done with no credential. */
@Singleton
public class AuthLimit {

    private final RateLimiter limiter;
    private final ClientAddresses addresses;
    private final RateLimit limit;

    AuthLimit(RateLimiter limiter, ClientAddresses addresses, Limits limits) {
        this.limiter = limiter;
        this.addresses = addresses;
        this.limit = limits.perAddress();
    }

    /** Sets the {@code RateLimit-*} headers, and fails with 429 past the limit. */
    public Uni<Void> count(HttpServerRequest request) {
        return limiter.count("gatehouse:auth-requests:" + addresses.networkOf(request), limit)
                .invoke(allowance -> allowance.enforce(request.response()))
                .replaceWithVoid();
    }
}
