package io.gatehouse.common.jobs;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.Sql;
import io.quarkus.arc.All;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Deletes old rows in batches. A full batch is followed by another at once, which keeps pace with any load. */
@Startup
@Singleton
class Pruning {
    private static final int BATCH = 1_000;

    private final Sql sql;
    private final Clock clock;
    private final List<OldRows> kinds;
    private final BackgroundTask task;

    Pruning(@All List<OldRows> ofService, RetentionSettings settings, Pool database, Clock clock, Vertx vertx) {
        this.sql = Sql.on(database);
        this.clock = clock;
        this.kinds = Stream.concat(
                        ofService.stream(), Stream.of(OldRows.in("audit_log", "at < $1", settings.auditLog())))
                .filter(rows -> rows.keptFor().isPresent())
                .toList();
        this.task = new BackgroundTask("Pruning old rows", vertx, Duration.ofSeconds(10), this::prune);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> prune() {
        return Multi.createFrom()
                .iterable(kinds)
                .call(this::deleteBatch)
                .collect()
                .last();
    }

    private Uni<Integer> deleteBatch(OldRows rows) {
        return sql.change(rows.deletion(), clock.instant().minus(rows.keptFor().orElseThrow()), BATCH)
                .invoke(deleted -> {
                    if (deleted == BATCH) {
                        task.wake();
                    }
                });
    }
}
