package io.gatehouse.token.decisions;

import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Clock;
import java.time.Instant;

@ApplicationScoped
public class RevokedTokens implements PanacheRepositoryBase<RevokedToken, String> {

    private final AppCopies apps;
    private final DecisionCache cache;
    private final Clock clock;

    RevokedTokens(AppCopies apps, DecisionCache cache, Clock clock) {
        this.apps = apps;
        this.cache = cache;
        this.clock = clock;
    }

    /** A repeat changes nothing, or a stream of them would keep the app's keys from rotating. */
    public Uni<Void> add(KeyRef key, String tokenId, Instant expiresAt) {
        return Panache.withTransaction(() -> apps.lock(key.appId())
                        .call(app -> findById(tokenId).onItem().ifNull().switchTo(() -> {
                            app.raiseVersion();
                            return delete("keyId = ?1 and expiresAt < ?2", key.keyId(), clock.instant())
                                    .chain(() -> persist(new RevokedToken(tokenId, key.keyId(), expiresAt)));
                        })))
                .chain(cache::enforce);
    }
}
