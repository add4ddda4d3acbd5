package io.gatehouse.token.diagnostics;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.IgnoredField;
import io.gatehouse.common.keys.KeyActivity.AppIgnoredFields;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.List;

/** The latest few fields that each app sent and no route read. */
@Singleton
class IgnoredFieldLog {

    /** In one order, so that two gateways' reports cannot deadlock. */
    private static final NamedSql ADD = NamedSql.of("""
            INSERT INTO ignored_fields AS held (app_id, action, name, last_seen_at)
            SELECT * FROM unnest(#{apps}::text[], #{actions}::text[], #{names}::text[], #{times}::timestamptz[])
            ORDER BY 1, 2, 3
            ON CONFLICT (app_id, action, name)
            DO UPDATE SET last_seen_at = greatest(held.last_seen_at, excluded.last_seen_at)""");

    private static final NamedSql TRIM = NamedSql.of("""
            DELETE FROM ignored_fields WHERE (app_id, action, name) IN (
                SELECT old.* FROM unnest(#{apps}::text[]) app CROSS JOIN LATERAL (
                    SELECT app_id, action, name FROM ignored_fields WHERE app_id = app
                    ORDER BY last_seen_at DESC OFFSET #{kept} FOR UPDATE SKIP LOCKED) old)""");

    private static final String LATEST = """
            SELECT action, name, last_seen_at FROM ignored_fields WHERE app_id = $1
            ORDER BY last_seen_at DESC, action, name LIMIT $2""";

    private final Sql sql;

    private record Sighting(AppId app, IgnoredField field) {}

    IgnoredFieldLog(Pool database) {
        this.sql = Sql.on(database);
    }

    Uni<?> add(List<AppIgnoredFields> apps) {
        if (apps.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        List<Sighting> rows = apps.stream()
                .flatMap(app -> app.fields().stream().map(field -> new Sighting(app.appId(), field)))
                .toList();
        NamedSql add = ADD.with(
                        "apps", Sql.column(rows, String[]::new, row -> row.app().value()))
                .with(
                        "actions",
                        Sql.column(rows, String[]::new, row -> row.field().action()))
                .with(
                        "names",
                        Sql.column(rows, String[]::new, row -> row.field().name()))
                .with(
                        "times",
                        Sql.column(
                                rows, OffsetDateTime[]::new, row -> row.field().lastSeenAt()));
        NamedSql trim = TRIM.with(
                        "apps",
                        Sql.column(apps, String[]::new, app -> app.appId().value()))
                .with("kept", (long) IgnoredField.KEPT);
        return sql.change(add).chain(() -> sql.change(trim));
    }

    /** Newest first. */
    Uni<List<IgnoredField>> latestOf(AppId app) {
        return sql.list(
                LATEST,
                row -> new IgnoredField(
                        row.getString("action"), row.getString("name"), Sql.instant(row, "last_seen_at")),
                app,
                (long) IgnoredField.KEPT);
    }
}
