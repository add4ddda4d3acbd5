package io.gatehouse.registry.apps;

import io.gatehouse.common.stores.Sql;
import io.gatehouse.registry.fields.Skeleton;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Finds the apps whose id or name passes for the platform's or a reviewed app's. It is asked each time that an app is
 * shown, because the other app may be reviewed later.
 */
@Singleton
public class Lookalikes {
    private static final String PRODUCT = "Gatehouse";
    private static final int BATCH = 500;

    private static final String STALE =
            "SELECT app_id, name FROM apps WHERE reviewed AND skeletons_of IS DISTINCT FROM name LIMIT $1";

    private static final String STORE = """
            UPDATE apps SET skeletons = ARRAY[of_id, of_name], skeletons_of = fresh.name
            FROM unnest($1::text[], $2::text[], $3::text[], $4::text[]) AS fresh (app_id, name, of_id, of_name)
            WHERE apps.app_id = fresh.app_id""";

    private static final String ORIGINALS = """
            SELECT suspect.app_id, original.name
            FROM unnest($1::text[], $2::text[], $3::text[]) AS suspect (app_id, of_id, of_name)
            CROSS JOIN LATERAL (
                SELECT name FROM apps
                WHERE reviewed AND status <> 'REVOKED' AND skeletons && array_remove(ARRAY[of_id, of_name], '')
                ORDER BY position LIMIT 1) original""";

    private final Sql sql;
    private final List<String> platformNames;

    private record Named(String id, String name) {
        static Named of(Row row) {
            return new Named(row.getString("app_id"), row.getString("name"));
        }

        String idSkeleton() {
            return Skeleton.of(id);
        }

        String nameSkeleton() {
            return Skeleton.of(name);
        }
    }

    Lookalikes(
            Pool database,
            @ConfigProperty(name = "gatehouse.portal.name", defaultValue = "Gatehouse") String platform) {
        this.sql = Sql.on(database);
        this.platformNames = List.of(platform, PRODUCT);
    }

    /** Each app with the name that it passes for, if any. A reviewed one passes for none: an operator has seen it. */
    public Uni<List<AppView>> flag(List<AppView> apps) {
        List<Named> suspects = apps.stream()
                .filter(app -> !app.reviewed())
                .map(app -> new Named(app.appId().value(), app.name()))
                .toList();
        return originalsOf(suspects)
                .map(originals -> apps.stream()
                        .map(app -> app.resembling(originals.get(app.appId().value())))
                        .toList());
    }

    public Uni<AppView> flag(AppView app) {
        return flag(List.of(app)).map(flagged -> flagged.get(0));
    }

    private Uni<Map<String, String>> originalsOf(List<Named> suspects) {
        if (suspects.isEmpty()) {
            return Uni.createFrom().item(Map.of());
        }
        return catchUp()
                .chain(() -> sql.list(
                        ORIGINALS,
                        Named::of,
                        texts(suspects, Named::id),
                        texts(suspects, Named::idSkeleton),
                        texts(suspects, Named::nameSkeleton)))
                .map(matches -> {
                    Map<String, String> originals = new HashMap<>();
                    matches.forEach(match -> originals.put(match.id(), match.name()));
                    suspects.forEach(app -> platformIn(app).ifPresent(name -> originals.put(app.id(), name)));
                    return originals;
                });
    }

    /** Anywhere in the name, since "Gatehouse Support" deceives as well as "Gatehouse". */
    private Optional<String> platformIn(Named app) {
        return platformNames.stream()
                .filter(name -> {
                    String skeleton = Skeleton.of(name);
                    return !skeleton.isEmpty()
                            && (app.idSkeleton().contains(skeleton)
                                    || app.nameSkeleton().contains(skeleton));
                })
                .findFirst();
    }

    /** Here and not at each review, so that it also covers those of an earlier release. */
    private Uni<Void> catchUp() {
        return sql.list(STALE, Named::of, BATCH)
                .chain(stale -> stale.isEmpty()
                        ? Uni.createFrom().voidItem()
                        : sql.change(
                                        STORE,
                                        texts(stale, Named::id),
                                        texts(stale, Named::name),
                                        texts(stale, Named::idSkeleton),
                                        texts(stale, Named::nameSkeleton))
                                .chain(this::catchUp));
    }

    private static Object texts(List<Named> apps, Function<Named, String> field) {
        return Sql.column(apps, String[]::new, field::apply);
    }
}
