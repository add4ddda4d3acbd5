package io.gatehouse.gateway.access;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.gateway.http.ClientAddresses;
import io.gatehouse.gateway.keycheck.RateLimiter;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Admits the operator key. An address that has sent too many wrong ones waits for each answer, to the right key too, or
 * a guesser would not need to. The right key is never refused, so that nobody can lock the operator out.
 */
@Singleton
class OperatorGate {
    private static final Duration DELAY = Duration.ofSeconds(1);

    private final RateLimiter limiter;
    private final ClientAddresses addresses;
    private final RateLimit wrongKeys;
    private final Secret operatorKey;

    OperatorGate(
            RateLimiter limiter,
            ClientAddresses addresses,
            Limits limits,
            @ConfigProperty(name = "gatehouse.operator-key") String operatorKey) {
        this.limiter = limiter;
        this.addresses = addresses;
        this.wrongKeys = limits.perAddress();
        this.operatorKey = new Secret(operatorKey);
    }

    Uni<Visitor> admit(HttpServerRequest request, Secret presented) {
        String counter = "gatehouse:wrong-operator-keys:{" + addresses.networkOf(request) + "}";
        return limiter.isSpent(counter, wrongKeys)
                .call(spent -> spent ? Detached.pause(DELAY) : Uni.createFrom().voidItem())
                .chain(() -> operatorKey.matches(presented.reveal())
                        ? Uni.createFrom().item(new Visitor.Operator(null))
                        : refuse(request, counter));
    }

    private Uni<Visitor> refuse(HttpServerRequest request, String counter) {
        return limiter.count(counter, wrongKeys)
                .invoke(allowance -> allowance.enforce(request.response()))
                .chain(() -> Uni.createFrom()
                        .failure(ApiException.unauthorized("invalid_operator_key", "The operator key is wrong.")));
    }
}
