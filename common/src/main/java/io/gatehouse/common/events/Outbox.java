package io.gatehouse.common.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.common.tracing.RequestTraces;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Commits events together with the change that they tell of. {@link OutboxRelay} takes them to Kafka. */
@Singleton
public class Outbox {

    private static final String LAST_WAITING = "SELECT coalesce(max(position), 0) FROM outbox WHERE topic = $1";
    private static final String STILL_WAITING =
            "SELECT EXISTS (SELECT FROM outbox WHERE topic = $1 AND position <= $2)";

    private final Sql sql;
    private final OutboxRelay relay;
    private final Codec codec;
    private final Clock clock;
    private final String source;

    Outbox(
            Pool database,
            OutboxRelay relay,
            Codec codec,
            Clock clock,
            @ConfigProperty(name = "quarkus.application.name") String service) {
        this.sql = Sql.on(database);
        this.relay = relay;
        this.codec = codec;
        this.clock = clock;
        this.source = "urn:gatehouse:" + service;
    }

    /** Runs the work in one Hibernate transaction, and then sends what it added without waiting for the timer. */
    public <T> Uni<T> inTransaction(Supplier<Uni<T>> work) {
        return Panache.withTransaction(work).invoke(this::committed);
    }

    /** Adds the event to the Hibernate transaction in hand. */
    public Uni<Void> add(Change change) {
        relay.serve(change.topic());
        OutboxEntry entry = new OutboxEntry(change.topic(), change.subject(), encode(change));
        return Panache.getSession().chain(session -> session.persist(entry));
    }

    /** Adds the events to a transaction of the plain client. Call {@link #committed} after it. */
    public Uni<Void> add(SqlClient transaction, List<Change> changes) {
        if (changes.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        changes.forEach(change -> relay.serve(change.topic()));
        List<Tuple> rows = changes.stream()
                .map(change -> Tuple.of(change.topic().name(), change.subject(), Buffer.buffer(encode(change))))
                .toList();
        return transaction
                .preparedQuery("INSERT INTO outbox (topic, record_key, event) VALUES ($1, $2, $3)")
                .executeBatch(rows)
                .replaceWithVoid();
    }

    public void committed() {
        relay.wake();
    }

    /** Waits until Kafka has every event of this topic that is committed by now, and says whether that was in time. */
    public Uni<Boolean> awaitRelayed(Topic topic, Duration patience) {
        Instant deadline = clock.instant().plus(patience);
        return sql.one(LAST_WAITING, row -> row.getLong(0), topic.name())
                .chain(last -> awaitRelayed(topic, last, deadline));
    }

    private Uni<Boolean> awaitRelayed(Topic topic, long position, Instant deadline) {
        return sql.one(STILL_WAITING, row -> row.getBoolean(0), topic.name(), position)
                .chain(waiting -> waiting && clock.instant().isBefore(deadline)
                        ? Detached.pause(Duration.ofMillis(25)).chain(() -> awaitRelayed(topic, position, deadline))
                        : Uni.createFrom().item(!waiting));
    }

    /** The change as a CloudEvent, for one that goes with no row of ours and so can go straight to Kafka. */
    public byte[] encode(Change change) {
        ObjectNode event = codec.tree(new CloudEvent(
                "1.0",
                Ids.next().toString(),
                source,
                change.type(),
                change.subject(),
                clock.instant(),
                "application/json",
                change.audience(),
                RequestTraces.current(),
                codec.tree(change.data())));
        change.extensions().forEach(event::put);
        return codec.bytes(event);
    }
}
