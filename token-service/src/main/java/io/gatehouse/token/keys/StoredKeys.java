package io.gatehouse.token.keys;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
public class StoredKeys implements PanacheRepositoryBase<StoredKey, UUID> {

    public Uni<StoredKey> get(KeyRef key) {
        return one(find("keyId = ?1 and appId = ?2", key.keyId(), key.appId().value())
                .firstResult());
    }

    public Uni<Optional<StoredKey>> withHash(String sha256) {
        return find("sha256", sha256).firstResult().map(Optional::ofNullable);
    }

    Uni<List<StoredKey>> live(AppId app, Instant now) {
        return list("appId = ?1 and revokedAt is null and (expiresAt is null or expiresAt > ?2)", app.value(), now);
    }

    Uni<List<StoredKey>> liveInLineOf(StoredKey key, Instant now) {
        return live(key.ref().appId(), now)
                .map(live -> live.stream()
                        .filter(other -> other.currentLine().equals(key.currentLine()))
                        .toList());
    }

    /** Alive or not. */
    Uni<Optional<StoredKey>> latestPrimary(AppId app) {
        return unreplaced("isPrimary = ?2", app, true);
    }

    /** The key that nothing in its line has replaced, alive or not. */
    Uni<Optional<StoredKey>> lastInLineOf(StoredKey key) {
        return unreplaced("coalesce(line, keyId) = ?2", key.ref().appId(), key.currentLine());
    }

    /** By name, which outlasts a line. */
    Uni<Long> countRotations(StoredKey key, Instant since) {
        return count(
                "appId = ?1 and name = ?2 and isPrimary = ?3 and replacedAt > ?4",
                key.ref().appId().value(),
                key.terms().name(),
                key.terms().primary(),
                since);
    }

    /** The keys that this session has loaded do not see it. */
    Uni<Integer> renameLine(AppId app, UUID from, UUID to) {
        return update("line = ?3 where appId = ?1 and coalesce(line, keyId) = ?2", app.value(), from, to);
    }

    Uni<Page<StoredKey>> page(AppId app, @Nullable Boolean reported, PageRequest page) {
        String filter = reported == null ? "" : " and reportedAt is " + (reported ? "not null" : "null");
        return find("appId = ?1 and keyId < ?2" + filter + " order by keyId desc", app.value(), page.before())
                .page(0, page.rowsToRead())
                .list()
                .map(rows -> page.of(rows, row -> row.ref().keyId()));
    }

    public static ApiException notFound() {
        return ApiException.notFound("key_not_found", "The app has no such key.");
    }

    private static Uni<StoredKey> one(Uni<StoredKey> found) {
        return found.onItem().ifNull().failWith(StoredKeys::notFound);
    }

    private Uni<Optional<StoredKey>> unreplaced(String condition, AppId app, Object value) {
        return find("appId = ?1 and replacedAt is null and " + condition + " order by keyId desc", app.value(), value)
                .firstResult()
                .map(Optional::ofNullable);
    }
}
