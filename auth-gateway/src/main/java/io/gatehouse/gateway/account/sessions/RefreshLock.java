package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.RedisScript;
import io.gatehouse.gateway.account.atproto.PdsGrants;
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
    static final Duration LEASE = PdsGrants.REFRESH_DEADLINE.plusSeconds(15);

    private static final RedisScript RELEASE = RedisScript.load("lock-release");

    private final EncryptedRedis encrypted;

    RefreshLock(EncryptedRedis encrypted) {
        this.encrypted = encrypted;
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
        return encrypted
                .send(take)
                .map(granted -> granted.orElseThrow(Held::new))
                .onFailure(Held.class)
                .retry()
                .withBackOff(Duration.ofMillis(20), Duration.ofMillis(200))
                .expireIn(LEASE.toMillis());
    }

    private Uni<?> release(String key, String holder) {
        return encrypted.send(RELEASE.call(List.of(key), holder)).onFailure().recoverWithItem(Optional.empty());
    }

    private static final class Held extends RuntimeException {
        Held() {
            super("Another replica is refreshing this session.", null, false, false);
        }
    }
}
