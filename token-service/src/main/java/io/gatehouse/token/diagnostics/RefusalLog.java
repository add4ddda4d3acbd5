package io.gatehouse.token.diagnostics;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.RefusedCalls;
import io.gatehouse.common.keys.RequestReport.Refusals;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** Each app's 429s and refusals by guarded services. A flood raises one count, and pushes nothing out. */
@Singleton
class RefusalLog {

    /** In one order, so that two gateways' reports cannot deadlock. */
    private static final NamedSql ADD = NamedSql.of("""
            INSERT INTO refused_calls AS held (app_id, refused_by, action, status, code, key_id, count, last_seen_at)
            SELECT app_id, refused_by, action, status, code, key_id, sum(count), max(at)
            FROM unnest(#{apps}::text[], #{refusers}::text[], #{actions}::text[], #{statuses}::integer[],
                        #{codes}::text[], #{keys}::uuid[], #{counts}::bigint[], #{times}::timestamptz[])
                AS reported (app_id, refused_by, action, status, code, key_id, count, at)
            GROUP BY 1, 2, 3, 4, 5, 6 ORDER BY 1, 2, 3, 4, 5, 6
            ON CONFLICT (app_id, refused_by, action, status, code, key_id) DO UPDATE
            SET count = held.count + excluded.count, last_seen_at = greatest(held.last_seen_at, excluded.last_seen_at)""");

    private static final String TRIM = """
            DELETE FROM refused_calls WHERE ctid = ANY (ARRAY(
                SELECT ctid FROM refused_calls WHERE ctid = ANY (ARRAY(
                    SELECT ctid FROM (
                        SELECT ctid, row_number() OVER (PARTITION BY app_id, status = 429 ORDER BY last_seen_at DESC) AS place
                        FROM refused_calls WHERE app_id = ANY ($1)) ranked
                    WHERE place > $2))
                FOR UPDATE SKIP LOCKED))""";

    private static final String LATEST = """
            SELECT refused_by, action, status, code, key_id, count, last_seen_at FROM refused_calls
            WHERE app_id = $1 ORDER BY last_seen_at DESC, action, status""";

    private final Sql sql;

    RefusalLog(Pool database) {
        this.sql = Sql.on(database);
    }

    Uni<?> add(Sql transaction, List<Refusals> refusals) {
        if (refusals.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        Object apps = Sql.column(refusals, String[]::new, Refusals::appId);
        List<RefusedCalls> calls = refusals.stream().map(Refusals::calls).toList();
        return transaction
                .change(ADD.with("apps", apps)
                        .with("refusers", Sql.column(calls, String[]::new, RefusedCalls::refusedBy))
                        .with("actions", Sql.column(calls, String[]::new, RefusedCalls::action))
                        .with("statuses", Sql.column(calls, Integer[]::new, RefusedCalls::status))
                        .with("codes", Sql.column(calls, String[]::new, RefusedCalls::code))
                        .with("keys", Sql.column(calls, UUID[]::new, RefusedCalls::keyId))
                        .with("counts", Sql.column(calls, Long[]::new, RefusedCalls::count))
                        .with("times", Sql.column(calls, OffsetDateTime[]::new, RefusedCalls::lastSeenAt)))
                .chain(() -> transaction.change(TRIM, apps, (long) RefusedCalls.KEPT));
    }

    /** Newest first. */
    Uni<List<RefusedCalls>> latestOf(AppId app) {
        return sql.list(LATEST, RefusalLog::callsIn, app);
    }

    private static RefusedCalls callsIn(Row row) {
        return new RefusedCalls(
                RefusedCalls.RefusedBy.valueOf(row.getString("refused_by").toUpperCase(Locale.ROOT)),
                row.getString("action"),
                row.getInteger("status"),
                row.getString("code"),
                row.getUUID("key_id"),
                row.getLong("count"),
                Sql.instant(row, "last_seen_at"));
    }
}
