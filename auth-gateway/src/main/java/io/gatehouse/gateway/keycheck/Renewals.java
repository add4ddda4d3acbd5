package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.Renewal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Has the decisions of keys in use cached anew before they expire, many to a call, so that no request waits for one. */
@Singleton
class Renewals {
    /** A key that finds no room is filled by its next request, as an idle one is. */
    private static final int MOST_WAITING = 10_000;

    private final TokenServiceClient tokens;
    private final Set<KeyRef> due = ConcurrentHashMap.newKeySet();
    private final BackgroundTask renewing;

    Renewals(TokenServiceClient tokens, Vertx vertx) {
        this.tokens = tokens;
        this.renewing = new BackgroundTask("Renewing decisions", vertx, Duration.ofSeconds(2), this::renew);
    }

    void consider(KeyRef key, long expiresInMs) {
        if (expiresInMs < Renewal.DUE_WITHIN.toMillis() && due.size() < MOST_WAITING) {
            due.add(key);
        }
    }

    @PreDestroy
    void stop() {
        renewing.stop();
    }

    private Uni<Void> renew() {
        List<KeyRef> keys = due.stream().limit(Renewal.MOST_KEYS).toList();
        if (keys.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        // Taken off the list only afterwards, or the requests in between would put them back on it.
        return tokens.renew(new Renewal(keys)).eventually(() -> {
            keys.forEach(due::remove);
            if (keys.size() == Renewal.MOST_KEYS) {
                renewing.wake();
            }
        });
    }
}
