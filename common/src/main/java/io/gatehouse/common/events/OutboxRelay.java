package io.gatehouse.common.events;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.tracing.Tracing;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Moves committed events to Kafka, at least once. One replica relays at a time, which keeps them in order. */
@Startup
@Singleton
class OutboxRelay {

    private static final int BATCH = 500;
    private static final String TAKE_TURN = "SELECT pg_advisory_xact_lock('outbox'::regclass::oid::bigint)";
    private static final String TAKE_BATCH = """
            WITH taken AS (
                DELETE FROM outbox WHERE position IN (SELECT position FROM outbox ORDER BY position LIMIT $1)
                RETURNING position, topic, record_key, event)
            SELECT * FROM taken ORDER BY position""";

    private final Pool database;
    private final KafkaSender kafka;
    private final Tracing tracing;
    private final Codec codec;
    private final BackgroundTask task;

    OutboxRelay(Pool database, KafkaSender kafka, Tracing tracing, Codec codec, Vertx vertx) {
        this.database = database;
        this.kafka = kafka;
        this.tracing = tracing;
        this.codec = codec;
        // The timer finds what a dead replica left behind.
        this.task = new BackgroundTask("Relaying the outbox", vertx, Duration.ofSeconds(2), this::relayBatch);
    }

    void wake() {
        task.wake();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    /** The deletion commits only after Kafka's acknowledgement. */
    private Uni<Integer> relayBatch() {
        return database.withTransaction(transaction -> transaction
                        .query(TAKE_TURN)
                        .execute()
                        .chain(() -> transaction.preparedQuery(TAKE_BATCH).execute(Tuple.of(BATCH)))
                        .call(this::sendAll)
                        .map(RowSet::size))
                .invoke(count -> {
                    if (count == BATCH) {
                        wake();
                    }
                });
    }

    private Uni<Void> sendAll(RowSet<Row> rows) {
        List<Uni<Void>> sends = new ArrayList<>();
        for (Row row : rows) {
            byte[] event = row.getBuffer("event").getBytes();
            String cause = tracing.isOn() ? codec.read(event, CloudEvent.class).traceparent() : null;
            sends.add(kafka.send(Topic.valueOf(row.getString("topic")), row.getString("record_key"), event, cause));
        }
        return sends.isEmpty()
                ? Uni.createFrom().voidItem()
                : Uni.join().all(sends).andFailFast().replaceWithVoid();
    }
}
