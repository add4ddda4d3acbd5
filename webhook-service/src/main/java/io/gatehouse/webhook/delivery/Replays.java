package io.gatehouse.webhook.delivery;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Puts deliveries back in their queues, if the app may still see their events. The caller wakes those. */
@Singleton
public class Replays {

    private static final String REPLAYABLE = """
            (SELECT e.received_at >= #{oldest} AND may_see(a, e.audience, e.position, w.key_capabilities)
             FROM events e, apps a, webhooks w
                WHERE e.position = f.event_position AND a.app_id = #{app} AND w.id = f.webhook_id)""";

    private static final String REQUEUE = """
            WITH moved AS (DELETE FROM finished_deliveries WHERE id = ANY (ARRAY(%s)) RETURNING *)
            INSERT INTO pending_deliveries (id, webhook_id, event_position, created_at, attempt_count, round_start,
                resends, key_epoch, lane)
            SELECT id, webhook_id, event_position, created_at, attempt_count, attempt_count,
                #{resends}::integer, (SELECT key_epoch FROM apps WHERE app_id = #{app}),
                (SELECT (SELECT lane_of(subject) FROM events WHERE position = moved.event_position)
                    FROM webhooks WHERE id = moved.webhook_id AND ordered)
            FROM moved RETURNING id""";

    private static final String RECOVERABLE = """
            FROM finished_deliveries f
            WHERE webhook_id = #{webhook} AND dead_reason IS NOT NULL AND finished_at BETWEEN #{since} AND #{until}
                AND (SELECT source FROM events WHERE position = f.event_position) <> '%s'
                AND %s""".formatted(Event.EXAMPLE_SOURCE, REPLAYABLE);

    private static final NamedSql ONE = requeueing("""
            SELECT id FROM finished_deliveries f
            WHERE id = #{id} AND (dead_reason IS NOT NULL OR #{even_if_delivered}) AND\s""" + REPLAYABLE);

    private static final NamedSql RECOVER =
            requeueing("SELECT id " + RECOVERABLE + " AND id > #{after} AND id <= #{last} FOR UPDATE");

    private static final String LAST_OF_PAGE = """
        SELECT id FROM (
            SELECT id FROM finished_deliveries WHERE webhook_id = $1 AND dead_reason IS NOT NULL AND id > $2
            ORDER BY id LIMIT $3) page
        ORDER BY id DESC LIMIT 1""";
    private static final NamedSql COUNT_RECOVERABLE = NamedSql.of("SELECT count(*) " + RECOVERABLE);

    private static final NamedSql OLDEST_IN_PROTOCOL = requeueing("""
            SELECT dead.id FROM unnest(#{webhooks}::uuid[]) AS queue(id) CROSS JOIN LATERAL (
                SELECT id FROM finished_deliveries f
                WHERE webhook_id = queue.id AND dead_reason IS NOT NULL AND %s
                    AND (SELECT protocol_name FROM events WHERE position = f.event_position) IS NOT NULL
                ORDER BY id LIMIT #{limit}) dead
            ORDER BY id LIMIT #{limit}""".formatted(REPLAYABLE));

    /** One that waits for a retry goes now. One that is due or on its way is sent once more after that. */
    private static final String HASTEN = """
            UPDATE pending_deliveries
            SET resends = resends + (leased OR due_at <= now())::integer,
                due_at = CASE WHEN leased THEN due_at ELSE least(due_at, now()) END
            WHERE id = $1""";

    private final Sql sql;
    private final DeliverySettings settings;
    private final Clock clock;

    Replays(Pool database, DeliverySettings settings, Clock clock) {
        this.sql = Sql.on(database);
        this.settings = settings;
        this.clock = clock;
    }

    /** Sends a delivery again, whatever its status, and ends its webhook's hold. False if that is not allowed. */
    public Uni<Boolean> replay(AppId app, UUID id) {
        // It may move between the two tables meanwhile, either way, so each is tried again after the other.
        Uni<Boolean> finished = sql.change(one(app, id, true)).map(moved -> moved > 0);
        Uni<Boolean> pending = sql.change(HASTEN, id).map(changed -> changed > 0);
        return Stream.of(pending, finished, pending)
                .reduce(
                        finished,
                        (tried, next) ->
                                tried.chain(done -> done ? Uni.createFrom().item(true) : next))
                .call(() -> Holds.endFor(sql, id));
    }

    /** False if it is no dead letter, or may not be sent again. */
    public Uni<Boolean> replayDeadLetter(AppId app, UUID id) {
        return sql.change(one(app, id, false)).map(moved -> moved > 0).call(() -> Holds.endFor(sql, id));
    }

    /** The oldest dead letters of these webhooks, among those that the protocol has a name for. */
    public Uni<List<UUID>> replayOldestInProtocol(AppId app, List<UUID> webhooks, int limit) {
        NamedSql statement = forApp(OLDEST_IN_PROTOCOL, app)
                .with("webhooks", webhooks.toArray(UUID[]::new))
                .with("limit", limit);
        return sql.list(statement, row -> row.getUUID("id"));
    }

    public Uni<Long> countRecoverable(WebhookQueue queue, Instant since, Instant until) {
        return sql.one(forPeriod(COUNT_RECOVERABLE, queue, since, until), row -> row.getLong(0));
    }

    /** Queues those of the next dead letters that ended in this period. Gives the last that it looked at, if any. */
    public Uni<Optional<UUID>> recover(
            SqlClient transaction, WebhookQueue queue, Instant since, Instant until, UUID after, int limit) {
        Sql steps = Sql.on(transaction);
        return steps.first(LAST_OF_PAGE, row -> row.getUUID("id"), queue.webhookId(), after, limit)
                .call(last -> steps.change(forPeriod(RECOVER, queue, since, until)
                        .with("after", after)
                        .with("last", last.orElse(after))));
    }

    Uni<Integer> requeue(SqlClient transaction, Job job, int resends) {
        return Sql.on(transaction)
                .change(one(job.queue().appId(), job.id(), true).with("resends", resends));
    }

    private NamedSql one(AppId app, UUID id, boolean evenIfDelivered) {
        return forApp(ONE, app).with("id", id).with("even_if_delivered", evenIfDelivered);
    }

    private NamedSql forPeriod(NamedSql statement, WebhookQueue queue, Instant since, Instant until) {
        return forApp(statement, queue.appId())
                .with("webhook", queue.webhookId())
                .with("since", since)
                .with("until", until);
    }

    private NamedSql forApp(NamedSql statement, AppId app) {
        return statement.with("app", app).with("oldest", clock.instant().minus(settings.retention()));
    }

    private static NamedSql requeueing(String ids) {
        return NamedSql.of(REQUEUE.formatted(ids)).with("resends", 0);
    }
}
