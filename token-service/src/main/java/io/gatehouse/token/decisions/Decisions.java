package io.gatehouse.token.decisions;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.keys.StoredKey;
import io.gatehouse.token.keys.StoredKeys;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** Decides on a key from PostgreSQL, the source of truth. */
@Singleton
public class Decisions {

    private final AppCopies apps;
    private final StoredKeys keys;
    private final RevokedTokens revokedTokens;
    private final Limits limits;
    private final Clock clock;

    Decisions(AppCopies apps, StoredKeys keys, RevokedTokens revokedTokens, Limits limits, Clock clock) {
        this.apps = apps;
        this.keys = keys;
        this.revokedTokens = revokedTokens;
        this.limits = limits;
        this.clock = clock;
    }

    public Uni<Optional<KeyRef>> identify(String sha256) {
        return Panache.withSession(() -> keys.withHash(sha256)).map(key -> key.map(StoredKey::ref));
    }

    /** The version is read first: a change that slips in between then makes the decision look older, never newer. */
    public Uni<Decision> on(KeyRef ref) {
        return Panache.withSession(() -> apps.get(ref.appId()).chain(app -> on(app, ref)));
    }

    /** The same for many keys, in as many queries. One that does not exist is left out. */
    Uni<List<Decision>> onAll(List<KeyRef> refs) {
        List<AppId> appIds = refs.stream().map(KeyRef::appId).toList();
        List<UUID> keyIds = refs.stream().map(KeyRef::keyId).toList();
        return Panache.withSession(() -> apps.among(appIds)
                .chain(owners -> onAll(owners, keyIds)
                        .map(keyed -> Stream.concat(keyed.stream(), keyless(refs, owners))
                                .toList())));
    }

    private Uni<Decision> on(AppCopy app, KeyRef ref) {
        return ref.namesNoKey()
                ? Uni.createFrom().item(keyless(app))
                : keys.get(ref).chain(key -> withRevokedTokens(app, key));
    }

    private Uni<Decision> withRevokedTokens(AppCopy app, StoredKey key) {
        return revokedTokens.of(key.ref()).map(revoked -> decide(app, key, revoked));
    }

    private Uni<List<Decision>> onAll(Map<AppId, AppCopy> owners, List<UUID> keyIds) {
        return keys.list("keyId in ?1", keyIds).chain(found -> withRevokedTokens(owners, found));
    }

    private Uni<List<Decision>> withRevokedTokens(Map<AppId, AppCopy> owners, List<StoredKey> found) {
        List<UUID> keyIds = found.stream().map(key -> key.ref().keyId()).toList();
        return revokedTokens.byKey(keyIds).map(revoked -> decideAll(owners, found, revoked));
    }

    private List<Decision> decideAll(
            Map<AppId, AppCopy> owners, List<StoredKey> found, Map<UUID, Set<String>> revoked) {
        List<Decision> decisions = new ArrayList<>();
        for (StoredKey key : found) {
            AppCopy app = owners.get(key.ref().appId());
            if (app != null) {
                decisions.add(decide(app, key, revoked.getOrDefault(key.ref().keyId(), Set.of())));
            }
        }
        return decisions;
    }

    private Stream<Decision> keyless(List<KeyRef> refs, Map<AppId, AppCopy> owners) {
        return refs.stream()
                .filter(KeyRef::namesNoKey)
                .flatMap(ref -> Stream.ofNullable(owners.get(ref.appId())))
                .map(this::keyless);
    }

    private Decision keyless(AppCopy app) {
        return new Decision(
                KeyRef.keyless(app.id()),
                app.version(),
                KeyStatus.ACTIVE,
                null,
                /* primary= */ false,
                app.name(),
                app.domain(),
                app.status(),
                app.rights(),
                /* boundByScopes= */ true,
                app.rateLimit().orElseGet(limits::perApp),
                Set.of());
    }

    private Decision decide(AppCopy app, StoredKey key, Set<String> revoked) {
        return new Decision(
                key.ref(),
                app.version(),
                key.statusAt(clock.instant()),
                key.expiresAt(),
                key.primary(),
                app.name(),
                app.domain(),
                app.status(),
                key.rightsWithin(app.rights()),
                !key.keepsWrites(),
                app.rateLimit().orElseGet(limits::perApp),
                revoked);
    }
}
