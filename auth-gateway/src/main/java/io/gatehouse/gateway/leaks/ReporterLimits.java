package io.gatehouse.gateway.leaks;

import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.gateway.http.ClientAddresses;
import io.gatehouse.gateway.keycheck.RateLimiter;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** The rate limits of reports. They go by address, so that nobody can use up another's, or GitHub's. */
@Singleton
class ReporterLimits {

    private final RateLimiter limiter;
    private final ClientAddresses addresses;
    private final Limits limits;

    ReporterLimits(RateLimiter limiter, ClientAddresses addresses, Limits limits) {
        this.limiter = limiter;
        this.addresses = addresses;
        this.limits = limits;
    }

    Uni<Void> countReporter(HttpServerRequest request) {
        return count(request, "leak-reports", limits.perReporter());
    }

    Uni<Void> countScanner(HttpServerRequest request) {
        return count(request, "leak-batches", limits.perScanner());
    }

    private Uni<Void> count(HttpServerRequest request, String counter, RateLimit limit) {
        return limiter.count("gatehouse:" + counter + ":{" + addresses.networkOf(request) + "}", limit)
                .invoke(allowance -> allowance.enforce(request.response()))
                .replaceWithVoid();
    }
}
