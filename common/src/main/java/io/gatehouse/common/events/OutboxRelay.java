package io.gatehouse.common.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.common.tracing.Tracing;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.CompositeException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Moves committed events to Kafka, at least once. Each topic is relayed by itself, so that a missing one holds up no
 * other, and by one replica at a time, which keeps it in order.
 */
@Startup
@Singleton
class OutboxRelay {
    private static final int BATCH = 500;

    /** About Kafka's default limit. If a smaller event is refused, it is the topic's setting that must be mended. */
    private static final int TOO_LARGE_BYTES = 1_000_000;

    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final String TAKE_TURN =
            "SELECT pg_advisory_xact_lock('outbox'::regclass::oid::integer, hashtext($1))";
    private static final String TAKE_BATCH = """
        WITH taken AS (
            DELETE FROM outbox WHERE position = ANY (ARRAY(
                SELECT position FROM outbox WHERE topic = $1 ORDER BY position LIMIT $2))
            RETURNING position, record_key, event)
        SELECT * FROM taken ORDER BY position""";
    private static final String WAITING =
            "SELECT name FROM unnest($1::text[]) name WHERE EXISTS (SELECT FROM outbox WHERE topic = name OFFSET 0)";

    private final Pool database;
    private final KafkaSender kafka;
    private final DeadLetters deadLetters;
    private final Tracing tracing;
    private final Codec codec;
    private final Vertx vertx;
    private final Map<Topic, BackgroundTask> relays = new ConcurrentHashMap<>();
    private final BackgroundTask sweep;

    OutboxRelay(Pool database, KafkaSender kafka, DeadLetters deadLetters, Tracing tracing, Codec codec, Vertx vertx) {
        this.database = database;
        this.kafka = kafka;
        this.deadLetters = deadLetters;
        this.tracing = tracing;
        this.codec = codec;
        this.vertx = vertx;
        this.sweep = new BackgroundTask("Looking into the outbox", vertx, INTERVAL, this::findLeftovers);
    }

    /** From now on this topic is relayed: when woken, and on a timer. */
    void serve(Topic topic) {
        relays.computeIfAbsent(
                topic,
                first -> new BackgroundTask(
                        "Relaying the outbox to " + kafka.nameOf(topic), vertx, INTERVAL, () -> relayBatch(topic)));
    }

    void wake() {
        relays.values().forEach(BackgroundTask::wake);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        sweep.stop();
        relays.values().forEach(BackgroundTask::stop);
    }

    /** A dead replica may have left events for a topic that this one has never written to. */
    private Uni<?> findLeftovers() {
        Object names = Sql.column(List.of(Topic.values()), String[]::new, Topic::name);
        return Sql.on(database)
                .list(WAITING, row -> Topic.valueOf(row.getString(0)), names)
                .invoke(waiting -> waiting.forEach(this::serve));
    }

    /** The deletion commits only after Kafka's acknowledgement. */
    private Uni<?> relayBatch(Topic topic) {
        return database.withTransaction(transaction -> Sql.on(transaction)
                        .change(TAKE_TURN, topic.name())
                        .chain(() -> Sql.on(transaction).list(TAKE_BATCH, row -> send(topic, row), topic.name(), BATCH))
                        .call(OutboxRelay::all))
                .invoke(sent -> {
                    if (sent.size() == BATCH) {
                        wake();
                    }
                });
    }

    /** Failing fast would leave the other failures to be logged as dropped. */
    private static Uni<?> all(List<Uni<Void>> sends) {
        return sends.isEmpty()
                ? Uni.createFrom().voidItem()
                : Uni.join()
                        .all(sends)
                        .andCollectFailures()
                        .onFailure(CompositeException.class)
                        .transform(failures -> failures.getCauses().get(0));
    }

    private Uni<Void> send(Topic topic, Row row) {
        String key = row.getString("record_key");
        byte[] event = row.getBuffer("event").getBytes();
        String cause = tracing.isOn() ? codec.read(event, CloudEvent.class).traceparent() : null;
        return kafka.send(topic, key, event, cause)
                .onFailure(failure -> failure instanceof RecordTooLargeException && event.length > TOO_LARGE_BYTES)
                .recoverWithUni(() -> deadLetters.send(
                        key.getBytes(UTF_8),
                        event,
                        new RecordHeaders(),
                        "It is larger than Kafka takes.",
                        kafka.nameOf(topic)));
    }
}
