package io.gatehouse.token.decisions;

import static io.gatehouse.common.stores.Sql.column;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.keys.StoredKey;
import io.gatehouse.token.keys.StoredKeys;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides on keys from PostgreSQL, the source of truth. It reads many at once, and in plain SQL, because a gateway that has
 * just started asks about every key in use.
 */
@Singleton
public class Decisions {
    private static final String BY_HASH = "SELECT sha256, app_id, key_id FROM api_keys WHERE sha256 = ANY ($1)";

    private static final String KEYS = """
            SELECT asked.key_id AS asked_id, %s, %s
            FROM unnest($1::text[], $2::uuid[]) AS asked(app_id, key_id)
            CROSS JOIN LATERAL (SELECT * FROM apps WHERE app_id = asked.app_id LIMIT 1) a
            LEFT JOIN LATERAL (SELECT * FROM api_keys WHERE key_id = asked.key_id LIMIT 1) k ON k.app_id = a.app_id""".formatted(AppCopy.COLUMNS, StoredKey.COLUMNS);

    private static final String REVOKED_TOKENS =
            "SELECT key_id, token_id FROM revoked_tokens WHERE key_id = ANY ($1) AND expires_at > $2";

    private final Sql sql;
    private final Limits limits;
    private final Clock clock;

    /** Has no key if the app has none of that id. */
    private record Found(KeyRef ref, AppCopy app, @Nullable StoredKey key) {
        static Found of(Row row) {
            AppCopy app = AppCopy.of(row);
            return new Found(
                    new KeyRef(app.id(), row.getUUID("asked_id")),
                    app,
                    row.getValue("key_id") == null ? null : StoredKey.of(row));
        }
    }

    Decisions(Pool database, Limits limits, Clock clock) {
        this.sql = Sql.on(database);
        this.limits = limits;
        this.clock = clock;
    }

    public Uni<Optional<KeyRef>> identify(String sha256) {
        return identifyAll(List.of(sha256)).map(found -> Optional.ofNullable(found.get(sha256)));
    }

    /** By their hashes. One that does not exist is left out. */
    Uni<Map<String, KeyRef>> identifyAll(List<String> hashes) {
        return sql.list(
                        BY_HASH,
                        row -> Map.entry(row.getString(0), new KeyRef(new AppId(row.getString(1)), row.getUUID(2))),
                        column(hashes, String[]::new, hash -> hash))
                .map(found -> found.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    public Uni<Decision> on(KeyRef ref) {
        return find(List.of(ref))
                .invoke(found -> {
                    if (found.isEmpty()) {
                        throw AppId.notFound();
                    }
                })
                .chain(this::decideAll)
                .map(made -> made.stream().findFirst().orElseThrow(StoredKeys::notFound));
    }

    /** One that does not exist is left out. */
    public Uni<List<Decision>> onAll(List<KeyRef> refs) {
        return find(refs).chain(this::decideAll);
    }

    private Uni<List<Found>> find(List<KeyRef> refs) {
        return sql.list(
                KEYS, Found::of, column(refs, String[]::new, KeyRef::appId), column(refs, UUID[]::new, KeyRef::keyId));
    }

    /** The versions were read first: a change that slips in between makes a decision look older, never newer. */
    private Uni<List<Decision>> decideAll(List<Found> found) {
        return sql.list(
                        REVOKED_TOKENS,
                        row -> row,
                        column(found, UUID[]::new, one -> one.ref().keyId()),
                        clock.instant())
                .map(rows -> rows.stream()
                        .collect(Collectors.groupingBy(
                                row -> row.getUUID(0),
                                Collectors.mapping(row -> row.getString(1), Collectors.toSet()))))
                .map(revoked -> found.stream()
                        .flatMap(one ->
                                decide(one, revoked.getOrDefault(one.ref().keyId(), Set.of())).stream())
                        .toList());
    }

    private Optional<Decision> decide(Found found, Set<String> revoked) {
        return found.ref().namesNoKey()
                ? Optional.of(keyless(found.app()))
                : Optional.ofNullable(found.key()).map(key -> decide(found.app(), key, revoked));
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
