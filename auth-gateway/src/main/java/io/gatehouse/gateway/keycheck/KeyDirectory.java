package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.gateway.http.ClientAddresses;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

/** Which key a hash belongs to. That never changes, so it is kept in memory with no need to invalidate it. */
@Singleton
public class KeyDirectory {

    private static final Duration KNOWN = Duration.ofDays(1);
    private static final Duration UNKNOWN = Duration.ofSeconds(30);

    private final TokenServiceClient tokens;
    private final ClientAddresses addresses;
    private final RateLimit missesAllowed;
    private final LocalRateLimiter misses;

    /** A miss is known only from its answer, so a burst must wait for the answers before it. */
    private final Bulkhead bulkhead = new Bulkhead(16);

    private final AsyncCache<String, Optional<KeyRef>> byHash =
            new AsyncCache<>(200_000, key -> key.isPresent() ? KNOWN : UNKNOWN);

    KeyDirectory(TokenServiceClient tokens, ClientAddresses addresses, Limits limits, Clock clock) {
        this.tokens = tokens;
        this.addresses = addresses;
        this.missesAllowed = new RateLimit(limits.unknownKeysPerSecond(), 1_000);
        this.misses = new LocalRateLimiter(clock);
    }

    public Uni<Optional<KeyRef>> identify(Secret key, HttpServerRequest request) {
        if (!ApiKeys.isWellFormed(key)) {
            return Uni.createFrom().item(Optional.empty());
        }
        String hash = key.sha256();
        return byHash.get(hash, () -> lookUp(request, tokens.identify(hash)));
    }

    /** For a caller who has no valid key of the app, and so is held to the same limit as for unknown keys. */
    public Uni<Optional<AppStatus>> statusOf(AppId app, HttpServerRequest request) {
        return lookUp(request, tokens.statusOf(app));
    }

    private <T> Uni<Optional<T>> lookUp(HttpServerRequest request, Uni<Optional<T>> lookup) {
        String network = addresses.networkOf(request);
        return bulkhead.inTurn(network, () -> unlessSpent(network, lookup));
    }

    private <T> Uni<Optional<T>> unlessSpent(String network, Uni<Optional<T>> lookup) {
        if (misses.isSpent(network)) {
            return Uni.createFrom()
                    .failure(ApiException.tooManyRequests(
                            "Too many unknown keys came from this address.", Duration.ofSeconds(1)));
        }
        return lookup.invoke(found -> {
            if (found.isEmpty()) {
                misses.count(network, missesAllowed);
            }
        });
    }
}
