package io.gatehouse.token.diagnostics;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RequestCounts;
import io.gatehouse.common.keys.RequestReport.Requests;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.token.diagnostics.RequestStats.HourlyRequests;
import io.gatehouse.token.diagnostics.RequestStats.KeyRequests;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How many requests each key made, by hour and outcome. */
@Singleton
class RequestLog {

    /** In one order, so that two gateways' reports cannot deadlock. */
    private static final NamedSql ADD = NamedSql.of("""
            INSERT INTO request_counts AS held (app_id, hour, key_id, outcome, count)
            SELECT app_id, hour, key_id, outcome, sum(count)
            FROM unnest(#{apps}::text[], #{hours}::timestamptz[], #{keys}::uuid[], #{outcomes}::text[], #{counts}::bigint[])
                AS reported (app_id, hour, key_id, outcome, count)
            GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4
            ON CONFLICT (app_id, hour, key_id, outcome) DO UPDATE SET count = held.count + excluded.count""");

    /** A row for each hour and then one for each key. They come from one statement, so that they add up alike. */
    private static final NamedSql SUMS = NamedSql.of("""
            SELECT sums.*, name, hint FROM (
                SELECT hour, key_id, sum(count) AS total,
                    coalesce(sum(count) FILTER (WHERE outcome = 'succeeded'), 0)::bigint AS succeeded,
                    coalesce(sum(count) FILTER (WHERE outcome = 'denied'), 0)::bigint AS denied,
                    coalesce(sum(count) FILTER (WHERE outcome = 'rate_limited'), 0)::bigint AS rate_limited,
                    coalesce(sum(count) FILTER (WHERE outcome = 'invalid'), 0)::bigint AS invalid,
                    coalesce(sum(count) FILTER (WHERE outcome = 'failed'), 0)::bigint AS failed
                FROM request_counts
                WHERE app_id = #{app} AND hour BETWEEN #{first} AND #{last} AND key_id = coalesce(#{key}, key_id)
                GROUP BY GROUPING SETS (hour, key_id)
                ORDER BY hour NULLS LAST, total DESC, key_id LIMIT #{rows}) sums
            LEFT JOIN api_keys USING (key_id) ORDER BY total DESC, key_id""");

    private static final String KNOWS = """
            SELECT EXISTS (SELECT FROM api_keys WHERE app_id = $1 AND key_id = $2)
                OR EXISTS (SELECT FROM request_counts WHERE app_id = $1 AND key_id = $2)""";

    private final Sql sql;

    RequestLog(Pool database) {
        this.sql = Sql.on(database);
    }

    Uni<?> add(Sql transaction, List<Requests> rows) {
        return transaction.change(ADD.with(
                        "apps", Sql.column(rows, String[]::new, row -> row.key().appId()))
                .with("hours", Sql.column(rows, OffsetDateTime[]::new, Requests::hour))
                .with("keys", Sql.column(rows, UUID[]::new, row -> row.key().keyId()))
                .with("outcomes", Sql.column(rows, String[]::new, Requests::outcome))
                .with("counts", Sql.column(rows, Long[]::new, Requests::count)));
    }

    /** Whether the app has this key, or had it recently enough to have counts of it. */
    Uni<Boolean> knows(KeyRef key) {
        return sql.one(KNOWS, row -> row.getBoolean(0), key.appId(), key.keyId());
    }

    /** Of all the app's keys, unless one is given. */
    Uni<RequestStats> statsOf(AppId app, @Nullable KeyRef only, List<Instant> hours) {
        NamedSql sums = SUMS.with("app", app)
                .with("first", hours.get(0))
                .with("last", hours.get(hours.size() - 1))
                .with("key", only == null ? null : only.keyId())
                .with("rows", hours.size() + RequestStats.MOST_KEYS + 1L);
        return sql.list(sums, row -> row).map(rows -> statsIn(rows, app, hours));
    }

    private static RequestStats statsIn(List<Row> rows, AppId app, List<Instant> hours) {
        Map<Instant, RequestCounts> byHour = new HashMap<>();
        List<KeyRequests> keys = new ArrayList<>();
        for (Row row : rows) {
            UUID keyId = row.getUUID("key_id");
            if (keyId == null) {
                byHour.put(Sql.instant(row, "hour"), countsIn(row));
            } else {
                keys.add(new KeyRequests(
                        new KeyRef(app, keyId).namesNoKey() ? null : keyId,
                        row.getString("name"),
                        row.getString("hint"),
                        countsIn(row)));
            }
        }
        return RequestStats.of(
                hours.stream()
                        .map(hour -> new HourlyRequests(hour, byHour.getOrDefault(hour, RequestCounts.NONE)))
                        .toList(),
                keys);
    }

    private static RequestCounts countsIn(Row row) {
        return new RequestCounts(
                row.getLong("succeeded"),
                row.getLong("denied"),
                row.getLong("rate_limited"),
                row.getLong("invalid"),
                row.getLong("failed"));
    }
}
