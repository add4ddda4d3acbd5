package io.gatehouse.token.diagnostics;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.FailureType;
import io.gatehouse.common.keys.KeyActivity;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlConnection;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Each app's auth failures: a count of every kind, and the latest few. */
@Singleton
class FailureLog {

    /** A partner may call before it has registered. Strangers can name any id, so few are kept, and briefly. */
    private static final int UNKNOWN_APPS_KEPT = 10_000;

    private static final String COUNT = """
            INSERT INTO auth_failure_counts AS held (app_id, type, count)
            SELECT $1, $2, $3
            WHERE EXISTS (SELECT FROM apps WHERE app_id = $1)
               OR (SELECT count(*) FROM auth_failure_counts WHERE NOT app_exists) < $4
            ON CONFLICT (app_id, type) DO UPDATE SET count = held.count + excluded.count""";
    private static final String MARK_KNOWN =
            "UPDATE auth_failure_counts SET app_exists = true WHERE NOT app_exists AND app_id = $1 AND EXISTS (SELECT FROM apps WHERE app_id = $1)";
    private static final String ADD =
            "INSERT INTO auth_failures (app_id, at, failure) SELECT $1, $2, $3 WHERE EXISTS (SELECT FROM auth_failure_counts WHERE app_id = $1)";
    private static final String TRIM = """
            DELETE FROM auth_failures WHERE app_id = $1 AND id IN (
                SELECT id FROM auth_failures WHERE app_id = $1 ORDER BY at DESC, id DESC OFFSET $2)""";
    private static final String FORGET_UNKNOWN = """
            WITH forgotten AS (
                DELETE FROM auth_failure_counts AS counts
                WHERE NOT app_exists AND created_at < now() - interval '1 day'
                  AND NOT EXISTS (SELECT FROM apps WHERE apps.app_id = counts.app_id)
                RETURNING app_id)
            DELETE FROM auth_failures WHERE app_id IN (SELECT app_id FROM forgotten)""";

    private final Pool database;
    private final Outbox outbox;
    private final Codec codec;
    private final BackgroundTask sweep;

    /** The data of {@code auth.failed}: one failure that stands for all of the app's in the same half second. */
    record Sample(@JsonUnwrapped AuthFailure latest, long count) {}

    FailureLog(Pool database, Outbox outbox, Codec codec, Vertx vertx) {
        this.database = database;
        this.outbox = outbox;
        this.codec = codec;
        this.sweep = new BackgroundTask(
                "Forgetting unknown apps",
                vertx,
                Duration.ofHours(1),
                () -> database.query(FORGET_UNKNOWN).execute());
    }

    @PreDestroy
    void stop() {
        sweep.stop();
    }

    Uni<Void> add(List<KeyActivity.AppFailures> refusals) {
        if (refusals.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        // In one order, so that two gateways' reports cannot deadlock.
        List<KeyActivity.AppFailures> ordered = refusals.stream()
                .sorted(Comparator.comparing(app -> app.appId().value()))
                .toList();
        return database.withTransaction(transaction -> each(transaction, COUNT, ordered, FailureLog::counts)
                        .chain(() -> each(
                                transaction,
                                MARK_KNOWN,
                                ordered,
                                app -> Stream.of(Tuple.of(app.appId().value()))))
                        .chain(() -> each(transaction, ADD, ordered, this::latest))
                        .chain(() -> each(
                                transaction,
                                TRIM,
                                ordered,
                                app -> Stream.of(Tuple.of(app.appId().value(), AuthFailure.KEPT))))
                        .chain(() -> announce(transaction, ordered)))
                .invoke(outbox::committed);
    }

    Uni<Map<FailureType, Long>> countsOf(AppId app) {
        return database.preparedQuery("SELECT type, count FROM auth_failure_counts WHERE app_id = $1")
                .execute(Tuple.of(app.value()))
                .map(rows -> rows.stream()
                        .collect(Collectors.toMap(
                                row -> FailureType.valueOf(row.getString("type")), row -> row.getLong("count"))));
    }

    /** Newest first. */
    Uni<List<AuthFailure>> latestOf(AppId app) {
        return database.preparedQuery(
                        "SELECT failure FROM auth_failures WHERE app_id = $1 ORDER BY at DESC, id DESC LIMIT $2")
                .execute(Tuple.of(app.value(), AuthFailure.KEPT))
                .map(rows -> rows.stream()
                        .map(row -> codec.read(row.getString("failure"), AuthFailure.class))
                        .toList());
    }

    /** Only for apps that exist, because there is no end to the ids that strangers can make up. */
    private Uni<Void> announce(SqlConnection transaction, List<KeyActivity.AppFailures> refusals) {
        Map<String, KeyActivity.AppFailures> byApp =
                refusals.stream().collect(Collectors.toMap(app -> app.appId().value(), app -> app));
        return transaction
                .preparedQuery("SELECT app_id FROM apps WHERE app_id = ANY ($1)")
                .execute(Tuple.of(byApp.keySet().toArray(String[]::new)))
                .map(rows -> rows.stream()
                        .map(row -> byApp.get(row.getString(0)))
                        .map(FailureLog::sample)
                        .toList())
                .chain(samples -> samples.isEmpty() ? Uni.createFrom().voidItem() : outbox.add(transaction, samples));
    }

    private static Uni<?> each(
            SqlConnection transaction,
            String sql,
            List<KeyActivity.AppFailures> apps,
            Function<KeyActivity.AppFailures, Stream<Tuple>> rows) {
        return transaction
                .preparedQuery(sql)
                .executeBatch(apps.stream().flatMap(rows).toList());
    }

    private static Stream<Tuple> counts(KeyActivity.AppFailures app) {
        return new TreeMap<>(app.counts())
                .entrySet().stream()
                        .map(count -> Tuple.of(
                                app.appId().value(), count.getKey().name(), count.getValue(), UNKNOWN_APPS_KEPT));
    }

    private Stream<Tuple> latest(KeyActivity.AppFailures app) {
        return app.latest().stream()
                .map(failure -> Tuple.of(
                        app.appId().value(), failure.issuedAt().atOffset(ZoneOffset.UTC), codec.text(failure)));
    }

    private static Change sample(KeyActivity.AppFailures app) {
        long count = app.counts().values().stream().mapToLong(Long::longValue).sum();
        return Change.internal(
                Topic.AUTH,
                "auth.failed",
                app.appId().value(),
                new Sample(app.latest().get(app.latest().size() - 1), count));
    }
}
