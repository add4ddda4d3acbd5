package io.gatehouse.webhook.maintenance;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.NamedSql;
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
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Work on any number of deliveries. A row promises it, in the transaction of the change that calls for it. The same
 * job, asked for again while it waits, starts over and is not added twice.
 */
@Startup
@Singleton
public class BulkJobs {
    private static final int BATCH = 1_000;
    private static final UUID FIRST = new UUID(0, 0);

    /** A job that is in the middle of a step may be about to end, so that one is not relied on. */
    private static final NamedSql ADD = NamedSql.of("""
        WITH waiting AS (
            UPDATE errands SET webhook_id = #{webhook}, after_id = NULL, created_at = now(),
                since = CASE kind WHEN 'recover' THEN least(since, #{since}) END
            WHERE id = (
                SELECT id FROM errands
                WHERE app_id = #{app} AND kind = #{kind} AND (kind = 'withdraw' OR webhook_id = #{webhook})
                LIMIT 1 FOR UPDATE SKIP LOCKED)
            RETURNING id)
        INSERT INTO errands (kind, app_id, webhook_id, since)
        SELECT #{kind}, #{app}, #{webhook}, #{since} WHERE NOT EXISTS (SELECT FROM waiting)""");

    /**
     * Looks at the next deliveries of the app, by webhook and due time, and gives where it stopped. One that is in flight
     * is left to end by itself. The check before each send catches any retry of it.
     */
    private static final NamedSql WITHDRAW = NamedSql.of("""
        WITH page AS MATERIALIZED (
            SELECT q.* FROM (
                SELECT id FROM webhooks WHERE app_id = #{app} AND id >= #{webhook} ORDER BY id OFFSET 0) w
            CROSS JOIN LATERAL (
                SELECT * FROM pending_deliveries
                WHERE webhook_id = w.id
                    AND due_at > CASE w.id WHEN #{webhook} THEN #{after}::timestamptz ELSE '-infinity' END
                ORDER BY due_at FETCH FIRST (#{limit}::bigint) ROWS WITH TIES) q
            ORDER BY w.id, q.due_at FETCH FIRST (#{limit}::bigint) ROWS WITH TIES),
        moved AS (
            DELETE FROM pending_deliveries WHERE NOT leased AND id = ANY (ARRAY(
                SELECT q.id FROM apps a, page q
                WHERE a.app_id = #{app} AND (q.key_epoch <> a.key_epoch
                    OR NOT may_see(
                        a, (SELECT audience FROM events WHERE position = q.event_position), q.event_position, NULL))))
            RETURNING *),
        filed AS (
            INSERT INTO finished_deliveries (id, webhook_id, event_position, created_at, attempt_count, dead_reason)
            SELECT id, webhook_id, event_position, created_at, attempt_count, 'access_withdrawn' FROM moved)
        SELECT webhook_id, due_at FROM page ORDER BY webhook_id DESC, due_at DESC LIMIT 1""");

    private static final String DISCARD = """
        DELETE FROM pending_deliveries
        WHERE id = ANY (ARRAY(SELECT id FROM pending_deliveries WHERE webhook_id = $1 LIMIT $2))""";

    private static final String GO_ON =
            "UPDATE errands SET turn_at = now(), webhook_id = $2, since = $3, after_id = $4 WHERE id = $1";

    private enum Kind {
        RECOVER,
        WITHDRAW,
        DISCARD
    }

    /** What a job's next step starts from. */
    private record Progress(
            UUID webhookId,
            @Nullable Instant since,
            @Nullable UUID afterId) {}

    private final Pool database;
    private final Replays replays;
    private final JobQueue<AppId> jobs;

    BulkJobs(Pool database, Replays replays, Dispatcher dispatcher, Vertx vertx) {
        this.database = database;
        this.replays = replays;
        // A recovery makes work due, and so does a change that ends a pause.
        this.jobs = new JobQueue<>("errands", database, vertx, this::step, dispatcher::wake);
    }

    /** Queues again each delivery that became a dead letter between then and now. */
    public Uni<Void> recover(WebhookQueue queue, Instant since) {
        return add(database, Kind.RECOVER, queue.appId(), queue.webhookId(), since)
                .invoke(jobs::wake);
    }

    /** Makes dead letters of the pending deliveries that the app may no longer see. */
    public Uni<Void> withdraw(SqlClient transaction, AppId app) {
        return add(transaction, Kind.WITHDRAW, app, null, null);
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
        jobs.stop();
    }

    private static Uni<Void> add(
            SqlClient client, Kind kind, AppId app, @Nullable UUID webhook, @Nullable Instant since) {
        return Sql.on(client)
                .change(ADD.with("kind", kind)
                        .with("app", app)
                        .with("webhook", webhook)
                        .with("since", since))
                .replaceWithVoid();
    }

    private Uni<AppId> step(SqlClient transaction, Row job) {
        Sql sql = Sql.on(transaction);
        long id = job.getLong("id");
        Uni<Optional<Progress>> step =
                switch (Kind.valueOf(job.getString("kind").toUpperCase(Locale.ROOT))) {
                    case RECOVER -> recoverSome(transaction, job);
                    case WITHDRAW -> withdrawSome(sql, job);
                    case DISCARD -> discardSome(sql, job.getUUID("webhook_id"));
                };
        return step.chain(progress -> progress.map(
                                next -> sql.change(GO_ON, id, next.webhookId(), next.since(), next.afterId()))
                        .orElseGet(() -> sql.change("DELETE FROM errands WHERE id = $1", id)))
                .replaceWith(new AppId(job.getString("app_id")));
    }

    private Uni<Optional<Progress>> recoverSome(SqlClient transaction, Row job) {
        WebhookQueue queue = WebhookQueue.of(job);
        Instant since = Sql.instant(job, "since");
        return replays.recover(
                        transaction,
                        queue,
                        since,
                        Sql.instant(job, "created_at"),
                        requireNonNullElse(job.getUUID("after_id"), FIRST),
                        BATCH)
                .map(last -> last.map(after -> new Progress(queue.webhookId(), since, after)));
    }

    private static Uni<Optional<Progress>> withdrawSome(Sql sql, Row job) {
        NamedSql statement = WITHDRAW.with("app", job.getString("app_id"))
                .with("webhook", requireNonNullElse(job.getUUID("webhook_id"), FIRST))
                .with("after", Sql.instantOrNull(job, "since"))
                .with("limit", BATCH);
        return sql.first(statement, row -> new Progress(row.getUUID("webhook_id"), Sql.instant(row, "due_at"), null));
    }

    private static Uni<Optional<Progress>> discardSome(Sql sql, UUID webhook) {
        return sql.change(DISCARD, webhook, BATCH)
                .map(dropped -> dropped == 0 ? Optional.empty() : Optional.of(new Progress(webhook, null, null)));
    }
}
