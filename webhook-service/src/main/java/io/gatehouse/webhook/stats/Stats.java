package io.gatehouse.webhook.stats;

import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.DeliveryIds;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Counts deliveries when asked, so that sending pays nothing for it. */
@Singleton
class Stats {
    /** Bounds what one look at a busy webhook can cost. */
    private static final int MOST_COUNTED = 100_000;

    private static final int MOST_BACKLOGS = 50;

    /** Ids sort by age, and the row comparison keeps the plan on the index by webhook. */
    private static final String TIMELINE = """
            WITH counted AS (
                SELECT date_bin($3::bigint * interval '1 second', created_at, $2) AS start,
                       count(*) FILTER (WHERE NOT pending AND dead_reason IS NULL) AS delivered,
                       count(*) FILTER (WHERE pending) AS pending,
                       count(dead_reason) AS dead
                FROM (SELECT * FROM deliveries WHERE (webhook_id, id) >= ($1, $5) AND webhook_id <= $1
                      ORDER BY webhook_id DESC, id DESC LIMIT $6) latest
                GROUP BY 1)
            SELECT start, coalesce(delivered, 0), coalesce(pending, 0), coalesce(dead, 0)
            FROM (SELECT $2 + step * $3 * interval '1 second' AS start FROM generate_series(0, $4::integer - 1) step) steps
            LEFT JOIN counted USING (start) ORDER BY start""";

    private static final String BACKLOGS = """
            SELECT id, app_id, url, active, failing_since, pending, oldest
            FROM (SELECT webhook_id AS id, count(*) AS pending, min(created_at) AS oldest
                  FROM pending_deliveries GROUP BY 1) queues
            JOIN webhooks USING (id) ORDER BY pending DESC, id LIMIT $1""";

    private final Sql sql;
    private final Clock clock;

    Stats(Pool database, Clock clock) {
        this.sql = Sql.on(database);
        this.clock = clock;
    }

    Uni<Timeline> timeline(UUID webhookId, Period period) {
        Instant start = period.start(clock.instant());
        return sql.list(
                        TIMELINE,
                        Stats::bucketOf,
                        webhookId,
                        start,
                        period.stepSeconds(),
                        period.steps(),
                        DeliveryIds.firstAt(start),
                        MOST_COUNTED)
                .map(buckets -> new Timeline(
                        period.stepSeconds(),
                        buckets,
                        buckets.stream().mapToLong(Timeline.Bucket::total).sum() >= MOST_COUNTED));
    }

    Uni<List<Backlog>> longestBacklogs() {
        return sql.list(BACKLOGS, Backlog::of, MOST_BACKLOGS);
    }

    private static Timeline.Bucket bucketOf(Row row) {
        return new Timeline.Bucket(Sql.instant(row, "start"), row.getLong(1), row.getLong(2), row.getLong(3));
    }
}
