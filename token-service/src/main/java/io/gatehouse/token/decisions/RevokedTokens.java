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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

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

    Uni<Set<String>> of(KeyRef key) {
        return byKey(List.of(key.keyId())).map(tokens -> tokens.getOrDefault(key.keyId(), Set.of()));
    }

    Uni<Map<UUID, Set<String>>> byKey(List<UUID> keyIds) {
        return list("keyId in ?1 and expiresAt > ?2", keyIds, clock.instant())
                .map(tokens -> tokens.stream()
                        .collect(Collectors.groupingBy(
                                token -> token.keyId, Collectors.mapping(token -> token.tokenId, Collectors.toSet()))));
    }
}
