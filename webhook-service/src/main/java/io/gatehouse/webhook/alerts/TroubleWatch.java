package io.gatehouse.webhook.alerts;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/** Raises one alert when a webhook has been failing for a while, and one when it is disabled. */
@Startup
@Singleton
class TroubleWatch {

    private static final int BATCH = 100;

    /** Also takes those that have recovered or been paused meanwhile, of which nobody is told. */
    private static final String TAKE = """
            UPDATE webhooks SET alert_pending = false
            WHERE id = ANY (ARRAY(
                SELECT id FROM webhooks
                WHERE alert_pending AND (NOT active OR failing_since IS NULL
                    OR failing_since <= now() - $1::bigint * interval '1 millisecond')
                LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED))
            RETURNING id AS webhook_id, app_id, url, active, last_error_kind, last_error_message,
                CASE WHEN active THEN failing_since IS NOT NULL
                    ELSE coalesce(disabled_reason IN ('gone', 'failing'), false) END AS troubled""";

    private final Pool database;
    private final Alerts alerts;
    private final long failingAfterMillis;
    private final BackgroundTask task;

    TroubleWatch(Pool database, Alerts alerts, AlertSettings settings, Vertx vertx) {
        this.database = database;
        this.alerts = alerts;
        this.failingAfterMillis = settings.failingAfter().toMillis();
        this.task = new BackgroundTask("Looking for failing webhooks", vertx, Duration.ofSeconds(2), this::takeBatch);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> takeBatch() {
        return database.withTransaction(transaction -> Sql.on(transaction)
                        .list(TAKE, row -> row, failingAfterMillis, BATCH)
                        .call(taken -> raise(transaction, taken)))
                .invoke(taken -> {
                    if (taken.size() == BATCH) {
                        task.wake();
                    }
                });
    }

    /** In the order of their apps, whose locks two replicas may both want. */
    private Uni<?> raise(SqlClient transaction, List<Row> taken) {
        return Multi.createFrom()
                .iterable(taken.stream()
                        .filter(row -> row.getBoolean("troubled"))
                        .map(Trouble::of)
                        .sorted(Comparator.comparing(
                                trouble -> trouble.queue().appId().value()))
                        .toList())
                .call(trouble -> alerts.raise(transaction, trouble))
                .collect()
                .last();
    }
}
