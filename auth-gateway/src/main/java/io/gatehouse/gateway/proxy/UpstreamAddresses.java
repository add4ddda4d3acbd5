package io.gatehouse.gateway.proxy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.async.Detached;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Vertx;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/** Resolves the names of upstreams as the system does, search list and all, and follows them when they move. */
final class UpstreamAddresses {

    private static final Duration MAX_AGE = Duration.ofSeconds(2);
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final Vertx vertx;
    private final AsyncCache<String, List<InetAddress>> current = new AsyncCache<>(10_000, found -> MAX_AGE);

    /** Bridges a fault of DNS, but not for long: an address that has left a name may be given to another service. */
    private final Cache<String, List<InetAddress>> lastKnown =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(30)).build();

    UpstreamAddresses(Vertx vertx) {
        this.vertx = vertx;
    }

    Uni<List<InetAddress>> of(String host) {
        return current.get(host, () -> {
            List<InetAddress> known = lastKnown.getIfPresent(host);
            return known == null
                    ? lookUp(host)
                    : Detached.await(lookUp(host), PATIENCE).onFailure().recoverWithItem(known);
        });
    }

    private Uni<List<InetAddress>> lookUp(String host) {
        return UniHelper.toUni(
                        vertx.executeBlocking(() -> List.of(InetAddress.getAllByName(host)), /* ordered= */ false))
                .invoke(found -> lastKnown.put(host, found));
    }
}
