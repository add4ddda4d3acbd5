package io.gatehouse.gateway.access;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.gateway.http.ClientAddresses;
import io.gatehouse.gateway.keycheck.Allowance;
import io.gatehouse.gateway.keycheck.RateLimiter;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** The rate limits of those who come with no key: signed-in users, and guests by their address. */
@Singleton
public class VisitorLimits {
    private final RateLimiter limiter;
    private final ClientAddresses addresses;
    private final RateLimit perUser;
    private final RateLimit perGuest;

    VisitorLimits(RateLimiter limiter, ClientAddresses addresses, Limits limits) {
        this.limiter = limiter;
        this.addresses = addresses;
        this.perUser = limits.perUser();
        this.perGuest = limits.perGuest();
    }

    public Uni<Void> countUser(HttpServerRequest request, UserId user) {
        return count(request, "gatehouse:user-requests:{" + user + "}", perUser);
    }

    public Uni<Void> countGuest(HttpServerRequest request) {
        return count(request, "gatehouse:guest-requests:{" + addresses.networkOf(request) + "}", perGuest);
    }

    /** A request counts once, however many calls its page makes. */
    private Uni<Void> count(HttpServerRequest request, String key, RateLimit limit) {
        return Allowance.isToldIn(request.response())
                ? Uni.createFrom().voidItem()
                : limiter.count(key, limit)
                        .invoke(allowance -> allowance.enforce(request.response()))
                        .replaceWithVoid();
    }
}
