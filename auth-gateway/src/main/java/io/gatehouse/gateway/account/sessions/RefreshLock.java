package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.Script;
import io.gatehouse.gateway.account.atproto.Grants;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Lets one replica at a time spend a session's refresh token. */
@Singleton
class RefreshLock {
    /** Outlasts the work, and frees the session if the holder dies. */
    static final Duration LEASE = Grants.REFRESH_DEADLINE.plusSeconds(15);

    private static final Script RELEASE = Script.load("lock-release");

    private final Vault vault;

    RefreshLock(Vault vault) {
        this.vault = vault;
    }

    <T> Uni<T> holding(Session session, Supplier<Uni<T>> work) {
        String key = "gatehouse:refresh:{" + session.user() + "}:" + session.id();
        String holder = Secret.randomHex(16);
        // Released even when taking it failed: Redis may have granted it too late for us to hear.
        return acquire(key, holder).chain(work::get).eventually(() -> release(key, holder));
    }

    private Uni<?> acquire(String key, String holder) {
        Request take = Request.cmd(Command.SET)
                .arg(key)
                .arg(holder)
                .arg("NX")
                .arg("PX")
                .arg(LEASE.toMillis());
        return vault.send(take)
                .map(granted -> granted.orElseThrow(Held::new))
                .onFailure(Held.class)
                .retry()
                .withBackOff(Duration.ofMillis(20), Duration.ofMillis(200))
                .expireIn(LEASE.toMillis());
    }

    private Uni<?> release(String key, String holder) {
        return vault.send(RELEASE.call(List.of(key), holder)).onFailure().recoverWithItem(Optional.empty());
    }

    private static final class Held extends RuntimeException {
        Held() {
            super("Another replica is refreshing this session.", null, false, false);
        }
    }
}
