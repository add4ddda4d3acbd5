package io.gatehouse.common.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.tracing.RequestTraces;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Commits events together with the change that they tell of. {@link OutboxRelay} takes them to Kafka. */
@Singleton
public class Outbox {

    private final OutboxRelay relay;
    private final Codec codec;
    private final Clock clock;
    private final String source;

    Outbox(
            OutboxRelay relay,
            Codec codec,
            Clock clock,
            @ConfigProperty(name = "quarkus.application.name") String service) {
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
        OutboxEntry entry = new OutboxEntry(change.topic(), change.subject(), encode(change));
        return Panache.getSession().chain(session -> session.persist(entry));
    }

    /** Adds the events to a transaction of the plain client. Call {@link #committed} after it. */
    public Uni<Void> add(SqlClient transaction, List<Change> changes) {
        if (changes.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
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
