package io.gatehouse.common.events;

import io.gatehouse.common.async.BackgroundTask;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** How long the oldest event has waited for Kafka.  */
@Startup
@Singleton
class OutboxAge {

    private static final Duration INTERVAL = Duration.ofSeconds(5);
    private static final String OLDEST =
            "SELECT coalesce((SELECT date_part('epoch', now() - created_at) FROM outbox ORDER BY position LIMIT 1), 0)";

    private final Pool database;
    private final BackgroundTask task;

    /** Not a number while the database is away. */
    private volatile double seconds;

    OutboxAge(Pool database, Vertx vertx, MeterRegistry meters) {
        this.database = database;
        this.task = new BackgroundTask("Measuring the outbox", vertx, INTERVAL, this::measure);
        Gauge.builder("gatehouse.outbox.age", () -> seconds).baseUnit("seconds").register(meters);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> measure() {
        return database.preparedQuery(OLDEST)
                .execute()
                .ifNoItem()
                .after(INTERVAL)
                .fail()
                .invoke(rows -> seconds = rows.iterator().next().getDouble(0))
                .onFailure()
                .invoke(() -> seconds = Double.NaN);
    }
}
