package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.delivery.Replays;
import io.gatehouse.webhook.events.WebhookQueue;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * Work on any number of deliveries. A row promises it, in the transaction of the change that calls for it, and it is
 * then done in batches by whichever replica is alive. Jobs take turns, so a long one holds up no other.
 */
@Startup
@Singleton
public class BulkJobs {

    private static final int BATCH = 1_000;

    private static final String ADD = "INSERT INTO errands (kind, app_id, webhook_id, since) VALUES ($1, $2, $3, $4)";
    private static final String NEXT = "SELECT * FROM errands ORDER BY turn_at LIMIT 1 FOR UPDATE SKIP LOCKED";

    private static final String TO_THE_BACK = """
            UPDATE errands SET turn_at = now()
            WHERE id = (SELECT id FROM errands ORDER BY turn_at LIMIT 1 FOR UPDATE SKIP LOCKED)""";

    /** One that is in flight is left to end by itself. The check before each send catches any retry of it. */
    private static final String WITHDRAW = """
            WITH moved AS (
                DELETE FROM pending_deliveries WHERE NOT leased AND id = ANY (ARRAY(
                    SELECT q.id FROM apps a
                    CROSS JOIN LATERAL (SELECT id FROM webhooks WHERE app_id = a.app_id OFFSET 0) w
                    CROSS JOIN LATERAL (SELECT * FROM pending_deliveries WHERE webhook_id = w.id OFFSET 0) q
                    WHERE a.app_id = $1 AND NOT q.leased AND (q.key_epoch <> a.key_epoch
                        OR NOT may_see(a, (SELECT audience FROM events WHERE position = q.event_position)))
                    LIMIT $2))
                RETURNING *)
            INSERT INTO finished_deliveries (id, webhook_id, event_position, created_at, attempt_count, dead_reason)
            SELECT id, webhook_id, event_position, created_at, attempt_count, 'access_withdrawn' FROM moved""";

    private static final String DISCARD = """
            DELETE FROM pending_deliveries
            WHERE id = ANY (ARRAY(SELECT id FROM pending_deliveries WHERE webhook_id = $1 LIMIT $2))""";

    private enum Kind {
        RECOVER,
        WITHDRAW,
        DISCARD
    }

    private final Pool database;
    private final Replays replays;
    private final Dispatcher dispatcher;
    private final BackgroundTask task;

    BulkJobs(Pool database, Replays replays, Dispatcher dispatcher, Vertx vertx) {
        this.database = database;
        this.replays = replays;
        this.dispatcher = dispatcher;
        this.task = new BackgroundTask("Running bulk jobs", vertx, Duration.ofSeconds(1), this::runNext);
    }

    /** Queues again each delivery that became a dead letter between then and now. */
    public Uni<Void> recover(WebhookQueue queue, Instant since) {
        return Sql.on(database)
                .change(ADD, Kind.RECOVER, queue.appId(), queue.webhookId(), since)
                .invoke(task::wake)
                .replaceWithVoid();
    }

    /** Makes dead letters of the pending deliveries that the app may no longer see. */
    public Uni<Void> withdraw(SqlClient transaction, AppId app) {
        return Sql.on(transaction).change(ADD, Kind.WITHDRAW, app, null, null).replaceWithVoid();
    }

    /** Drops the pending deliveries of a webhook that the Hibernate transaction in hand deletes. */
    public Uni<Void> discard(WebhookQueue queue) {
        return Panache.getSession()
                .chain(session -> session.createNativeQuery(
                                "INSERT INTO errands (kind, app_id, webhook_id) VALUES ('discard', ?1, ?2)")
                        .setParameter(1, queue.appId().value())
                        .setParameter(2, queue.webhookId())
                        .executeUpdate())
                .replaceWithVoid();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> runNext() {
        return database.withTransaction(transaction -> Sql.on(transaction)
                        .first(NEXT, row -> row)
                        .call(next -> next.isEmpty() ? Uni.createFrom().voidItem() : advance(transaction, next.get())))
                .invoke(ran -> ran.ifPresent(job -> {
                    if (kindOf(job) == Kind.RECOVER) {
                        dispatcher.wake(List.of(WebhookQueue.of(job)));
                    }
                    task.wake();
                }))
                // One that keeps failing must not keep its place at the front.
                .onFailure()
                .call(() -> Sql.on(database).change(TO_THE_BACK));
    }

    private Uni<Integer> advance(SqlClient transaction, Row job) {
        Sql sql = Sql.on(transaction);
        Uni<Integer> batch = switch (kindOf(job)) {
            case RECOVER ->
                replays.recover(
                        transaction,
                        WebhookQueue.of(job),
                        Sql.instant(job, "since"),
                        Sql.instant(job, "created_at"),
                        BATCH);
            case WITHDRAW -> sql.change(WITHDRAW, job.getString("app_id"), BATCH);
            case DISCARD -> sql.change(DISCARD, job.getUUID("webhook_id"), BATCH);
        };
        return batch.chain(done -> sql.change(
                done == 0 ? "DELETE FROM errands WHERE id = $1" : "UPDATE errands SET turn_at = now() WHERE id = $1",
                job.getLong("id")));
    }

    private static Kind kindOf(Row job) {
        return Kind.valueOf(job.getString("kind").toUpperCase(Locale.ROOT));
    }
}
