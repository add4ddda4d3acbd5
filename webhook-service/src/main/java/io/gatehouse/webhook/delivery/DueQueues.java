package io.gatehouse.webhook.delivery;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.WebhookQueue;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds the queues that have work due. No statement here costs more for there being more queues, or longer ones. */
@Singleton
class DueQueues {
    static final int PAGE = 1_000;

    /** The app of the row's {@code webhook_id}, if that webhook is being sent to. */
    private static final String SENDING = """
        LEFT JOIN LATERAL (
            SELECT app_id FROM webhooks w
            WHERE id = webhook_id AND active AND due_at <= now() AND NOT %s
                AND (SELECT status FROM apps WHERE app_id = w.app_id) <> 'paused'
            LIMIT 1) w ON true""".formatted(Holds.IS_HELD);

    /** Hops from queue to queue in the index. */
    private static final String HEADS = """
        WITH RECURSIVE heads AS (
            (SELECT webhook_id, due_at, 1 AS n FROM pending_deliveries WHERE webhook_id > $1
                ORDER BY webhook_id, due_at LIMIT 1)
            UNION ALL
            SELECT following.*, n + 1 FROM heads CROSS JOIN LATERAL (
                SELECT webhook_id, due_at FROM pending_deliveries WHERE webhook_id > heads.webhook_id
                ORDER BY webhook_id, due_at LIMIT 1) following
            WHERE n < $2)
        SELECT webhook_id, app_id, due_at, now() FROM heads %s ORDER BY n""".formatted(SENDING);

    private static final String RETRIES = """
        SELECT webhook_id, app_id, due_at, now() FROM (
            SELECT webhook_id, due_at FROM pending_deliveries
            WHERE attempt_count > 0 AND NOT leased AND due_at > $1 AND due_at <= now()
            ORDER BY due_at LIMIT $2) retries
        %s ORDER BY due_at""".formatted(SENDING);

    private static final String OF_APP = """
        SELECT id AS webhook_id, app_id FROM webhooks w
        WHERE app_id = $1 AND (SELECT min(due_at) FROM pending_deliveries WHERE webhook_id = w.id) <= now()""";

    private final Sql sql;

    /** A pending delivery. It has a queue only if it can be sent now. */
    record Seen(UUID webhookId, @Nullable WebhookQueue queue, Instant dueAt, Duration overdue) {
        static Seen of(Row row) {
            Instant dueAt = Sql.instant(row, "due_at");
            return new Seen(
                    row.getUUID("webhook_id"),
                    row.getString("app_id") == null ? null : WebhookQueue.of(row),
                    dueAt,
                    Duration.between(dueAt, Sql.instant(row, "now")));
        }
    }

    DueQueues(Pool database) {
        this.sql = Sql.on(database);
    }

    /** The first delivery in each of the next queues, by their ids. */
    Uni<List<Seen>> headsAfter(UUID webhook) {
        return sql.list(HEADS, Seen::of, webhook, PAGE);
    }

    /** The next retries that have fallen due. */
    Uni<List<Seen>> retriesAfter(Instant time) {
        return sql.list(RETRIES, Seen::of, time, PAGE);
    }

    Uni<List<WebhookQueue>> of(AppId app) {
        return sql.list(OF_APP, WebhookQueue::of, app);
    }
}
