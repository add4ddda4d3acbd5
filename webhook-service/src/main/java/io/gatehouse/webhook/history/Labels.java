package io.gatehouse.webhook.history;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/**
 * Copies its event's type and its last status code into each finished delivery that lacks them, for the indexes of
 * {@link Search}. Those are the ones that ended without an attempt, or under an earlier release.
 */
@Startup
@Singleton
class Labels {

    private static final int BATCH = 1_000;

    private static final String COPY = """
            UPDATE finished_deliveries d
            SET event_type = coalesce((SELECT type FROM events WHERE position = d.event_position), ''),
                status_code = (SELECT status_code FROM attempts WHERE delivery_id = d.id AND number = d.attempt_count)
            WHERE id = ANY (ARRAY(
                SELECT id FROM finished_deliveries WHERE event_type IS NULL
                ORDER BY webhook_id, id LIMIT $1 FOR UPDATE SKIP LOCKED))""";

    private final Sql sql;
    private final BackgroundTask task;

    Labels(Pool database, Vertx vertx) {
        this.sql = Sql.on(database);
        this.task = new BackgroundTask("Labelling deliveries", vertx, Duration.ofSeconds(10), this::copyBatch);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<Integer> copyBatch() {
        return sql.change(COPY, BATCH).invoke(copied -> {
            if (copied == BATCH) {
                task.wake();
            }
        });
    }
}
