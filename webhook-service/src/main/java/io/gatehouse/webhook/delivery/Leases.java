package io.gatehouse.webhook.delivery;

import static io.gatehouse.common.stores.Sql.column;

import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.CurrentCopies;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** Leases due deliveries. A lease is taken just before the send, so what is checked here holds for it. */
@Singleton
class Leases {

    /** A claim stops after this much payload. */
    private static final int CLAIM_BYTES = 4 << 20;

    /** The time to record a result, on top of the deadline for getting it. */
    private static final Duration MARGIN = Duration.ofSeconds(10);

    /**
     * A throttled webhook is claimed in bursts of a twentieth of its rate, by one replica at a time. Each delivery
     * pushes the next turn back by {@code pace}, which is set so that no second holds more than the rate. A delivery
     * whose turn in its lane has not come is put aside, and comes back without its event.
     *
     * <p>The commit does not wait for the disk. A lease that a crash loses can cost only a second send, as a lost
     * result does.
     */
    private static final NamedSql CLAIM = NamedSql.of("""
            WITH unsynced AS MATERIALIZED (SELECT set_config('synchronous_commit', 'off', true)),
            due AS MATERIALIZED (
                SELECT q.id, q.created_at, q.attempt_count, q.round_start, q.lane, q.aside, e.traceparent, %s, %s,
                    1.0::float8 / (w.max_per_second - w.burst + 1) AS pace,
                    q.key_epoch = (w.app).key_epoch
                        AND may_see(w.app, e.audience, e.position, w.key_capabilities) AS permitted,
                    sum(octet_length(e.data)) OVER (ROWS UNBOUNDED PRECEDING) AS bytes
                FROM unsynced, unnest(#{webhooks}::uuid[], #{shares}::integer[]) AS asked(id, wanted)
                CROSS JOIN LATERAL (
                    SELECT w.*, (SELECT a FROM apps a WHERE app_id = w.app_id) AS app,
                        CASE WHEN max_per_second IS NOT NULL THEN greatest(1, max_per_second / 20) END AS burst
                    FROM webhooks w
                    WHERE id = asked.id AND active AND next_send_at <= now() AND (max_per_second IS NULL OR EXISTS (
                        SELECT FROM webhooks WHERE id = asked.id AND next_send_at <= now()
                        FOR NO KEY UPDATE SKIP LOCKED))
                    LIMIT 1) w
                CROSS JOIN LATERAL (
                    SELECT *, lane IS NOT NULL AND NOT take_turn(id, w.id, w.app_id, lane, event_position) AS aside
                    FROM (
                        SELECT * FROM pending_deliveries
                        WHERE webhook_id = w.id AND due_at <= now() AND (NOT leased OR #{take_over})
                            AND (w.app).status <> 'paused'
                        ORDER BY due_at LIMIT least(asked.wanted, w.burst)
                        FOR UPDATE SKIP LOCKED) locked) q
                LEFT JOIN LATERAL (
                    SELECT * FROM events WHERE position = q.event_position AND NOT q.aside LIMIT 1) e ON true),
            taken AS NOT MATERIALIZED (SELECT * FROM due WHERE bytes - octet_length(data) < #{max_bytes}),
            leased AS (
                UPDATE pending_deliveries
                SET leased = true, due_at = now() + #{lease_ms}::bigint * interval '1 millisecond'
                WHERE id = ANY (ARRAY(SELECT id FROM taken))),
            paced AS (
                UPDATE webhooks w
                SET next_send_at = clock_timestamp()
                    + (SELECT sum(pace) FROM taken WHERE webhook_id = w.id) * interval '1 second'
                WHERE id = ANY (ARRAY(SELECT webhook_id FROM taken WHERE pace IS NOT NULL)))
            SELECT *, now() + #{lease_ms}::bigint * interval '1 millisecond' AS leased_until FROM due
            WHERE aside OR bytes - octet_length(data) < #{max_bytes}""".formatted(Endpoint.COLUMNS, LoggedEvent.COLUMNS));

    private static final NamedSql LEASE_NEW = NamedSql.of("""
            WITH queued AS (
                INSERT INTO pending_deliveries (webhook_id, event_position, key_epoch, leased, due_at)
                SELECT #{webhook}, #{position}, key_epoch, true, now() + #{lease_ms}::bigint * interval '1 millisecond'
                FROM apps WHERE app_id = #{app}
                RETURNING *)
            SELECT q.id, q.created_at, q.attempt_count, q.round_start, q.lane, q.due_at AS leased_until, true AS permitted, e.traceparent, %s, %s
            FROM queued q, webhooks w, events e WHERE w.id = #{webhook} AND e.position = #{position}""".formatted(Endpoint.COLUMNS, LoggedEvent.COLUMNS));

    private static final String GIVE_BACK = """
            UPDATE pending_deliveries q SET leased = false, due_at = created_at
            FROM unnest($1::uuid[], $2::timestamptz[]) AS back(id, leased_until)
            WHERE q.id = ANY (ARRAY[back.id]) AND q.due_at = back.leased_until""";

    private final Sql sql;
    private final CurrentCopies copies;
    private final long leaseMillis;

    /**
     * What one claim leased.
     *
     * @param rests how long each throttled queue must now wait
     * @param blocked the queues in which it put something aside, so that they may have more
     * @param cut whether it stopped for size, so that any queue may have more
     */
    record Claim(List<Job> jobs, Map<WebhookQueue, Duration> rests, Set<WebhookQueue> blocked, boolean cut) {}

    Leases(Pool database, CurrentCopies copies, DeliverySettings settings) {
        this.sql = Sql.on(database);
        this.copies = copies;
        this.leaseMillis = settings.deadline().plus(MARGIN).toMillis();
    }

    Uni<Claim> claim(Map<WebhookQueue, Integer> shares, boolean takeOverExpired) {
        NamedSql statement = CLAIM.with("webhooks", column(shares.keySet(), UUID[]::new, WebhookQueue::webhookId))
                .with("shares", shares.values().toArray(Integer[]::new))
                .with("take_over", takeOverExpired)
                .with("max_bytes", CLAIM_BYTES)
                .with("lease_ms", leaseMillis);
        return copies.leased().chain(() -> sql.list(statement, row -> row)).map(Leases::claimOf);
    }

    /** Queues a delivery that is ours from the start. Empty if the webhook has just been deleted. */
    Uni<List<Job>> leaseNew(WebhookQueue queue, LoggedEvent event) {
        NamedSql statement = LEASE_NEW
                .with("webhook", queue.webhookId())
                .with("position", event.position())
                .with("app", queue.appId())
                .with("lease_ms", leaseMillis);
        return sql.list(statement, Job::of);
    }

    Duration length() {
        return Duration.ofMillis(leaseMillis);
    }

    /** Makes them due again, with no attempt counted. */
    Uni<Integer> giveBack(List<Job> jobs) {
        return sql.change(
                GIVE_BACK, column(jobs, UUID[]::new, Job::id), column(jobs, OffsetDateTime[]::new, Job::leasedUntil));
    }

    private static Claim claimOf(List<Row> found) {
        List<Row> rows = found.stream().filter(row -> !row.getBoolean("aside")).toList();
        Set<WebhookQueue> blocked = found.stream()
                .filter(row -> row.getBoolean("aside"))
                .map(WebhookQueue::of)
                .collect(Collectors.toSet());
        Map<WebhookQueue, Duration> rests = new HashMap<>();
        for (Row row : rows) {
            Double pace = row.getDouble("pace");
            if (pace != null) {
                rests.merge(WebhookQueue.of(row), Duration.ofNanos((long) (pace * 1e9)), Duration::plus);
            }
        }
        boolean cut = rows.stream().anyMatch(row -> row.getLong("bytes") >= CLAIM_BYTES);
        return new Claim(rows.stream().map(Job::of).toList(), rests, blocked, cut);
    }
}
