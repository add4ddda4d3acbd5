package io.gatehouse.webhook.erasure;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.events.WebhookQueue;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/**
 * Deletes the pending deliveries and dead letters of erased events. One that was delivered stays on record, without its
 * receiver's replies. One that is in flight is waited for, which keeps its lane in order and its success counted.
 */
@Startup
@Singleton
class Purges {
    private static final int BATCH = 1_000;
    private static final UUID FIRST = new UUID(0, 0);

    /** Gives a row for each, with its app if its lane may now move on. */
    private static final String DROP_PENDING = """
            WITH gone AS (
                DELETE FROM pending_deliveries WHERE id = ANY (ARRAY(
                    SELECT id FROM pending_deliveries
                    WHERE event_position = ANY ($1) AND NOT (leased AND due_at > now())
                    ORDER BY event_position, uuid_send(webhook_id) LIMIT $2 FOR UPDATE SKIP LOCKED))
                RETURNING id, webhook_id, lane),
            unlogged AS (DELETE FROM attempts WHERE delivery_id = ANY (ARRAY(SELECT id FROM gone)))
            SELECT webhook_id, (SELECT app_id FROM webhooks WHERE id = webhook_id AND lane IS NOT NULL) FROM gone""";

    private static final String NOTE_PENDING = """
            UPDATE purges SET overtaken = true
            WHERE id = $1 AND (
                SELECT true FROM pending_deliveries WHERE event_position = ANY (positions)
                ORDER BY event_position, uuid_send(webhook_id) LIMIT 1)""";

    /** Gives where it stopped, unless it has seen them all. */
    private static final NamedSql CLEAR_FINISHED = NamedSql.of("""
            WITH page AS MATERIALIZED (
                SELECT id, event_position, webhook_id, dead_reason FROM finished_deliveries
                WHERE event_position = ANY (#{positions})
                    AND (event_position, uuid_send(webhook_id)) > (#{after_position}, uuid_send(#{after_webhook}))
                ORDER BY event_position, uuid_send(webhook_id) FETCH FIRST (#{limit}::bigint) ROWS WITH TIES),
            gone AS (
                DELETE FROM finished_deliveries
                WHERE id = ANY (ARRAY(SELECT id FROM page WHERE dead_reason IS NOT NULL))
                RETURNING id),
            unlogged AS (DELETE FROM attempts WHERE delivery_id = ANY (ARRAY(SELECT id FROM gone))),
            silenced AS (
                UPDATE attempts SET reply = NULL
                WHERE delivery_id = ANY (ARRAY(SELECT id FROM page WHERE dead_reason IS NULL)) AND reply IS NOT NULL)
            SELECT event_position, webhook_id FROM page WHERE (SELECT count(*) FROM page) >= #{limit}
            ORDER BY event_position DESC, webhook_id DESC LIMIT 1""");

    private static final String GO_ON =
            "UPDATE purges SET turn_at = now(), after_position = $2, after_webhook = $3 WHERE id = $1";

    private static final String END_PASS = """
            WITH done AS (DELETE FROM purges WHERE id = $1 AND NOT overtaken)
            UPDATE purges
            SET turn_at = now() + interval '1 second', after_position = 0, after_webhook = NULL, overtaken = false
            WHERE id = $1 AND overtaken""";

    private final JobQueue<List<WebhookQueue>> jobs;

    Purges(Pool database, Dispatcher dispatcher, Vertx vertx) {
        this.jobs = new JobQueue<>(
                "purges",
                database,
                vertx,
                Purges::step,
                unblocked -> Uni.createFrom().voidItem().invoke(() -> dispatcher.wake(unblocked)));
    }

    void wake() {
        jobs.wake();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        jobs.stop();
    }

    private static Uni<List<WebhookQueue>> step(SqlClient transaction, Row job) {
        Sql steps = Sql.on(transaction);
        Object positions = job.getArrayOfLongs("positions");
        return steps.list(DROP_PENDING, row -> row, positions, BATCH)
                .call(dropped -> dropped.size() == BATCH
                        ? steps.change(GO_ON, job.getLong("id"), 0L, null)
                        : clearFinished(steps, job))
                .map(dropped -> dropped.stream()
                        .filter(row -> row.getString("app_id") != null)
                        .map(WebhookQueue::of)
                        .distinct()
                        .toList());
    }

    /** A delivery can move between the two tables either way, so the pending are looked for before and after. */
    private static Uni<Integer> clearFinished(Sql steps, Row job) {
        long id = job.getLong("id");
        NamedSql page = CLEAR_FINISHED
                .with("positions", job.getArrayOfLongs("positions"))
                .with("after_position", job.getLong("after_position"))
                .with("after_webhook", requireNonNullElse(job.getUUID("after_webhook"), FIRST))
                .with("limit", BATCH);
        return steps.change(NOTE_PENDING, id)
                .chain(() -> steps.first(page, row -> row))
                .call(() -> steps.change(NOTE_PENDING, id))
                .chain(last -> last.map(row ->
                                steps.change(GO_ON, id, row.getLong("event_position"), row.getUUID("webhook_id")))
                        .orElseGet(() -> steps.change(END_PASS, id)));
    }
}
