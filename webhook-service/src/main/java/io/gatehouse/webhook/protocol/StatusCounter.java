package io.gatehouse.webhook.protocol;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;

/** Counts deliveries and webhooks, for one app or for all. */
@Singleton
class StatusCounter {

    private static final String DELIVERIES = """
            WITH queues AS (SELECT id FROM webhooks WHERE %1$s)
            SELECT * FROM (
                SELECT count(*) FILTER (WHERE attempt_count = round_start) AS queued,
                    count(*) FILTER (WHERE attempt_count > round_start) AS retrying,
                    count(*) FILTER (WHERE NOT leased AND due_at <= now()) AS waiting,
                    count(*) FILTER (WHERE leased) AS in_flight,
                    count(*) FILTER (WHERE NOT leased AND due_at > now()) AS delayed,
                    min(created_at) FILTER (WHERE attempt_count = round_start) AS oldest_queued_at,
                    min(created_at) FILTER (WHERE attempt_count > round_start) AS oldest_retrying_at
                FROM queues, LATERAL (SELECT * FROM pending_deliveries WHERE webhook_id = queues.id OFFSET 0) q) pending, (
                SELECT count(*) AS dead_lettered, max(finished_at) AS last_dead_lettered_at,
                    count(*) FILTER (WHERE dead_reason IN ('attempts_exhausted', 'gone')) AS replayable
                FROM queues, LATERAL (
                    SELECT finished_at, dead_reason FROM finished_deliveries
                    WHERE webhook_id = queues.id AND dead_reason IS NOT NULL OFFSET 0) f) dead, (
                SELECT coalesce(sum(count), 0)::bigint AS delivered FROM delivered_counts WHERE %1$s) done""";

    private static final String WEBHOOKS = """
            SELECT count(*) FILTER (WHERE live AND active),
                count(*) FILTER (WHERE live AND NOT active AND coalesce(disabled_reason, '') NOT IN ('gone', 'failing')),
                count(*) FILTER (WHERE live AND NOT active AND disabled_reason IN ('gone', 'failing')),
                count(*) FILTER (WHERE NOT live)
            FROM webhooks w, LATERAL (SELECT status <> 'revoked' AS live FROM apps WHERE app_id = w.app_id LIMIT 1) a""";

    private final Sql sql;

    record WebhookCounts(long active, long paused, long failed, long revoked) {}

    StatusCounter(Pool database) {
        this.sql = Sql.on(database);
    }

    Uni<StatusCounts> of(AppId app) {
        return sql.one(DELIVERIES.formatted("app_id = $1"), StatusCounts::of, app);
    }

    Uni<StatusCounts> ofAll() {
        return sql.one(DELIVERIES.formatted("true"), StatusCounts::of);
    }

    Uni<WebhookCounts> webhooks() {
        return sql.one(
                WEBHOOKS, row -> new WebhookCounts(row.getLong(0), row.getLong(1), row.getLong(2), row.getLong(3)));
    }
}
