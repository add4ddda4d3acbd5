package io.gatehouse.webhook.delivery;

import io.gatehouse.common.ids.AppId;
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
import java.util.UUID;
import java.util.stream.Stream;

/** Puts deliveries back in their queues, if the app may still see their events. The caller wakes those. */
@Singleton
public class Replays {

    private static final String REPLAYABLE = """
            (SELECT e.received_at >= $2 AND may_see(a, e.audience) FROM events e, apps a
                WHERE e.position = f.event_position AND a.app_id = $1)""";

    private static final String REQUEUE = """
            WITH moved AS (DELETE FROM finished_deliveries WHERE id = ANY (ARRAY(%s)) RETURNING *)
            INSERT INTO pending_deliveries (id, webhook_id, event_position, created_at, attempt_count, round_start,
                resends, key_epoch)
            SELECT id, webhook_id, event_position, created_at, attempt_count, attempt_count,
                $3::integer, (SELECT key_epoch FROM apps WHERE app_id = $1)
            FROM moved RETURNING id""";

    private static final String ONE = REQUEUE.formatted(
            "SELECT id FROM finished_deliveries f WHERE id = $4 AND (dead_reason IS NOT NULL OR $5) AND " + REPLAYABLE);

    private static final String DEAD_BETWEEN = """
            FROM finished_deliveries f
            WHERE webhook_id = $%d AND dead_reason IS NOT NULL AND finished_at BETWEEN $%d AND $%d AND\s""";

    private static final String RECOVER =
            REQUEUE.formatted("SELECT id " + DEAD_BETWEEN.formatted(4, 5, 6) + REPLAYABLE + " LIMIT $7 FOR UPDATE");
    private static final String COUNT_RECOVERABLE = "SELECT count(*) " + DEAD_BETWEEN.formatted(3, 4, 5) + REPLAYABLE;

    private static final String OLDEST_IN_PROTOCOL = REQUEUE.formatted("""
            SELECT dead.id FROM unnest($4::uuid[]) AS queue(id) CROSS JOIN LATERAL (
                SELECT id FROM finished_deliveries f
                WHERE webhook_id = queue.id AND dead_reason IS NOT NULL AND %s
                    AND (SELECT protocol_name FROM events WHERE position = f.event_position) IS NOT NULL
                ORDER BY id LIMIT $5) dead
            ORDER BY id LIMIT $5""".formatted(REPLAYABLE));

    /** One that waits for a retry goes now. One that is due or on its way is sent once more after that. */
    private static final String HASTEN = """
            UPDATE pending_deliveries
            SET resends = resends + (leased OR due_at <= now())::integer,
                due_at = CASE WHEN leased THEN due_at ELSE least(due_at, now()) END
            WHERE id = $1""";

    private static final Instant END_OF_TIME = Instant.parse("9999-12-31T00:00:00Z");

    private final Sql sql;
    private final DeliverySettings settings;
    private final Clock clock;

    Replays(Pool database, DeliverySettings settings, Clock clock) {
        this.sql = Sql.on(database);
        this.settings = settings;
        this.clock = clock;
    }

    /** Sends a delivery again, whatever its status. False if that is not allowed. */
    public Uni<Boolean> replay(AppId app, UUID id) {
        // It may move between the two tables meanwhile, either way, so each is tried again after the other.
        Uni<Boolean> finished = sql.change(ONE, app, oldest(), 0, id, true).map(moved -> moved > 0);
        Uni<Boolean> pending = sql.change(HASTEN, id).map(changed -> changed > 0);
        return Stream.of(pending, finished, pending)
                .reduce(
                        finished,
                        (tried, next) ->
                                tried.chain(done -> done ? Uni.createFrom().item(true) : next));
    }

    /** False if it is no dead letter, or may not be sent again. */
    public Uni<Boolean> replayDeadLetter(AppId app, UUID id) {
        return sql.change(ONE, app, oldest(), 0, id, false).map(moved -> moved > 0);
    }

    /** The oldest dead letters of these webhooks, among those that the protocol has a name for. */
    public Uni<List<UUID>> replayOldestInProtocol(AppId app, List<UUID> webhooks, int limit) {
        return sql.list(
                OLDEST_IN_PROTOCOL, row -> row.getUUID("id"), app, oldest(), 0, webhooks.toArray(UUID[]::new), limit);
    }

    public Uni<Long> countRecoverable(WebhookQueue queue, Instant since) {
        return sql.one(
                COUNT_RECOVERABLE,
                row -> row.getLong(0),
                queue.appId(),
                oldest(),
                queue.webhookId(),
                since,
                END_OF_TIME);
    }

    /** Queues some of the deliveries that became dead letters in this period, and says how many. */
    public Uni<Integer> recover(SqlClient transaction, WebhookQueue queue, Instant since, Instant until, int limit) {
        return Sql.on(transaction).change(RECOVER, queue.appId(), oldest(), 0, queue.webhookId(), since, until, limit);
    }

    Uni<Integer> requeue(SqlClient transaction, Job job, int resends) {
        return Sql.on(transaction).change(ONE, job.queue().appId(), oldest(), resends, job.id(), true);
    }

    private Instant oldest() {
        return clock.instant().minus(settings.retention());
    }
}
