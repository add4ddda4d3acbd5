package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.DeadReason;
import io.gatehouse.webhook.delivery.DeliveryIds;
import io.gatehouse.webhook.delivery.DeliveryNotice;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * At the retention limit, a delivery that is still pending becomes a dead letter. Rows are deleted a tenth of the period
 * later, so that it can be seen first. A full batch is followed by another at once, which keeps pace with any load.
 */
@Startup
@Singleton
class Retention {

    private static final int BATCH = 2_000;
    private static final Duration LONGEST_INTERVAL = Duration.ofSeconds(10);

    private static final String TAKE_TURN = "SELECT pg_try_advisory_xact_lock('events'::regclass::oid::bigint)";

    private static final String EXPIRE = """
            WITH moved AS (
                DELETE FROM pending_deliveries WHERE id = ANY (ARRAY(
                    SELECT id FROM pending_deliveries WHERE id < $1 AND NOT (leased AND due_at > now())
                    ORDER BY id LIMIT $2 FOR UPDATE SKIP LOCKED))
                RETURNING *),
            filed AS (
                INSERT INTO finished_deliveries (id, webhook_id, event_position, created_at, attempt_count, dead_reason)
                SELECT id, webhook_id, event_position, created_at, attempt_count, 'expired' FROM moved)
            SELECT m.id, m.webhook_id, m.attempt_count, told.* FROM moved m
            LEFT JOIN LATERAL (
                SELECT app_id, event_id, type FROM webhooks w, events e
                WHERE w.id = m.webhook_id AND e.position = m.event_position LIMIT 1) told ON true""";

    private static final String DELETE_DELIVERIES = """
            WITH old AS (SELECT ARRAY(SELECT id FROM finished_deliveries WHERE id < $1 ORDER BY id LIMIT $2) AS ids),
            gone AS (DELETE FROM finished_deliveries WHERE id = ANY ((SELECT ids FROM old)::uuid[]) RETURNING id),
            unlogged AS (DELETE FROM attempts WHERE delivery_id = ANY (ARRAY(SELECT id FROM gone)))
            SELECT count(*)::integer FROM gone""";

    private static final String DELETE_EVENTS = """
            WITH gone AS (
                DELETE FROM events
                WHERE position = ANY (ARRAY(SELECT position FROM events ORDER BY position LIMIT $2)) AND received_at < $1
                RETURNING position, readers, source, erasure_keys),
            unkeyed AS (
                DELETE FROM event_keys WHERE ctid = ANY (ARRAY(
                    SELECT (SELECT ctid FROM event_keys WHERE tag = erasure_tag(source, key) AND position = gone.position)
                    FROM gone, unnest(erasure_keys) AS key))),
            unfiled AS (
                DELETE FROM inbox WHERE ctid = ANY (ARRAY(
                    SELECT (SELECT ctid FROM inbox WHERE app_id = reader AND position = gone.position)
                    FROM gone, unnest(readers) AS reader)))
            SELECT count(*)::integer FROM gone""";

    private final Pool database;
    private final Outbox outbox;
    private final Clock clock;
    private final Duration period;
    private final Duration lingering;
    private final BackgroundTask task;

    Retention(Pool database, Outbox outbox, DeliverySettings settings, Clock clock, Vertx vertx) {
        this.database = database;
        this.outbox = outbox;
        this.clock = clock;
        this.period = settings.retention();
        this.lingering = period.dividedBy(10);
        Duration interval = Collections.min(List.of(LONGEST_INTERVAL, lingering.dividedBy(2)));
        this.task = new BackgroundTask("Removing old events and deliveries", vertx, interval, this::takeTurn);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> takeTurn() {
        return database.withTransaction(transaction -> Sql.on(transaction)
                        .one(TAKE_TURN, row -> row.getBoolean(0))
                        .chain(ours -> ours
                                ? removeBatch(transaction)
                                : Uni.createFrom().item(false)))
                .invoke(more -> {
                    if (more) {
                        task.wake();
                    }
                });
    }

    /** Says whether more may be left. Events stay for as long as old pending deliveries may need them. */
    private Uni<Boolean> removeBatch(SqlClient transaction) {
        Sql sql = Sql.on(transaction);
        Instant limit = clock.instant().minus(period);
        Instant end = limit.minus(lingering);
        return sql.one(DELETE_DELIVERIES, row -> row.getInteger(0), DeliveryIds.firstAt(end), BATCH)
                .chain(deleted -> expire(transaction, limit)
                        .chain(expired -> expired == BATCH
                                ? Uni.createFrom().item(BATCH)
                                : sql.one(DELETE_EVENTS, row -> row.getInteger(0), end, BATCH))
                        .map(others -> Math.max(deleted, others) == BATCH));
    }

    private Uni<Integer> expire(SqlClient transaction, Instant limit) {
        return Sql.on(transaction)
                .list(EXPIRE, Retention::noticeOf, DeliveryIds.firstAt(limit), BATCH)
                .call(expired -> outbox.add(
                        transaction,
                        DeliveryNotice.failures(
                                expired.stream().flatMap(Optional::stream).toList())))
                .map(List::size);
    }

    /** Empty when the webhook has been deleted. */
    private static Optional<DeliveryNotice> noticeOf(Row row) {
        return Optional.ofNullable(row.getString("app_id"))
                .map(app -> new DeliveryNotice(
                        new AppId(app),
                        row.getUUID("webhook_id"),
                        row.getUUID("id"),
                        row.getString("event_id"),
                        row.getString("type"),
                        row.getInteger("attempt_count"),
                        DeadReason.EXPIRED));
    }
}
