package io.gatehouse.social.store;

import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The service's schema. It is read with plain SQL, since most of its queries are about order and partitions. */
@Singleton
public class Database {
    private final Pool pool;
    private final Outbox outbox;

    Database(Pool pool, Outbox outbox) {
        this.pool = pool;
        this.outbox = outbox;
    }

    public Sql sql() {
        return Sql.on(pool);
    }

    /** Runs the jobs in this table. Each step waits a little for its events to reach Kafka, so that it buries no others. */
    public JobQueue<Boolean> jobs(String table, Vertx vertx, BiFunction<Transaction, Row, Uni<?>> step) {
        return new JobQueue<>(
                table,
                pool,
                vertx,
                (connection, job) ->
                        step.apply(new Transaction(connection, outbox), job).replaceWith(true),
                done -> {
                    outbox.committed();
                    return outbox.awaitRelayed(Topic.EVENTS, Duration.ofSeconds(1));
                });
    }

    public <T> Uni<T> inTransaction(Function<Transaction, Uni<T>> work) {
        return pool.withTransaction(
                        connection -> Uni.createFrom().deferred(() -> work.apply(new Transaction(connection, outbox))))
                .invoke(outbox::committed);
    }
}
