package io.gatehouse.webhook.intake;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.tracing.TraceSpan;
import io.gatehouse.common.tracing.Tracing;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.Publication;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.trace.SpanKind;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.pgclient.PgException;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Takes events from Kafka. A batch is acknowledged only when each record is stored or on the dead-letter topic. While a
 * store is away it is tried again without end, and a record that is itself the trouble is set aside.
 */
@Singleton
class Intake {

    /** SQLSTATE classes for a value that PostgreSQL will never take: bad data, and a limit passed. */
    private static final Pattern REFUSED_DATA = Pattern.compile("(22|54)...");

    private static final String TIMED_OUT = "57014";

    private final CloudEvents cloudEvents;
    private final Snapshots snapshots;
    private final Pool database;
    private final FanOut fanOut;
    private final Dispatcher dispatcher;
    private final DeadLetters deadLetters;
    private final Tracing tracing;
    private final Counter accepted;
    private final Counter refused;

    private record Usable(ConsumerRecord<byte[], byte[]> record, Publication publication, TraceSpan span) {}

    Intake(
            CloudEvents cloudEvents,
            Snapshots snapshots,
            Pool database,
            FanOut fanOut,
            Dispatcher dispatcher,
            DeadLetters deadLetters,
            Tracing tracing,
            MeterRegistry meters) {
        this.cloudEvents = cloudEvents;
        this.snapshots = snapshots;
        this.database = database;
        this.fanOut = fanOut;
        this.dispatcher = dispatcher;
        this.deadLetters = deadLetters;
        this.tracing = tracing;
        this.accepted = meters.counter("gatehouse.events.consumed", "outcome", "accepted");
        this.refused = meters.counter("gatehouse.events.consumed", "outcome", "dead_lettered");
    }

    @Incoming("published")
    Uni<Void> published(ConsumerRecords<byte[], byte[]> records) {
        return take(records, false);
    }

    /** Our own topics, where an event with no audience is simply not for partners. */
    @Incoming("platform")
    Uni<Void> platform(ConsumerRecords<byte[], byte[]> records) {
        return take(records, true);
    }

    private Uni<Void> take(ConsumerRecords<byte[], byte[]> records, boolean ours) {
        List<Uni<Void>> first = new ArrayList<>();
        List<Usable> usable = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            try {
                Envelope envelope = cloudEvents.open(record.headers(), record.value());
                snapshots.copy(record.topic(), envelope).ifPresent(copy -> first.add(orSetAside(copy, record)));
                if (!ours || envelope.attribute("audience") != null) {
                    usable.add(usable(record, envelope));
                }
            } catch (RuntimeException unusable) {
                first.add(
                        setAside(record, unusable instanceof ApiException why ? why.sentence() : "It cannot be read."));
            }
        }
        return Multi.createFrom()
                .iterable(first)
                .call(Intake::patiently)
                .collect()
                .last()
                .chain(() -> patiently(store(usable)))
                .invoke(() -> usable.forEach(stored -> stored.span().end(true)));
    }

    private Usable usable(ConsumerRecord<byte[], byte[]> record, Envelope envelope) {
        Publication publication = cloudEvents.check(envelope, Instant.ofEpochMilli(record.timestamp()));
        String cause = tracing.isOn() ? CloudEvents.traceparent(record.headers(), envelope) : null;
        TraceSpan span = tracing.under(cause, "process " + record.topic(), SpanKind.CONSUMER)
                .with("cloudevents.event_id", publication.event().id())
                .with("cloudevents.event_type", publication.event().type());
        return new Usable(record, publication.tracedUnder(span.traceparent()), span);
    }

    /** Halving finds the record that is refused, and shrinks a fan-out that is too large for one statement. */
    private Uni<Void> store(List<Usable> batch) {
        Uni<Void> whole = fanOut.store(
                        database, batch.stream().map(Usable::publication).toList())
                .invoke(dispatcher::wake)
                .invoke(() -> accepted.increment(batch.size()))
                .replaceWithVoid();
        if (batch.size() == 1) {
            return orSetAside(whole, batch.get(0).record());
        }
        int half = batch.size() / 2;
        return whole.onFailure(failure -> isRefusal(failure) || stateOf(failure).equals(TIMED_OUT))
                .recoverWithUni(() ->
                        store(batch.subList(0, half)).chain(() -> store(batch.subList(half, batch.size()))));
    }

    private Uni<Void> orSetAside(Uni<Void> write, ConsumerRecord<byte[], byte[]> record) {
        return write.onFailure(Intake::isRefusal)
                .recoverWithUni(
                        failure -> setAside(record, "The database refused it with SQLSTATE " + stateOf(failure) + "."));
    }

    private Uni<Void> setAside(ConsumerRecord<byte[], byte[]> record, String reason) {
        return deadLetters.send(record, reason).invoke(() -> refused.increment());
    }

    private static Uni<Void> patiently(Uni<Void> span) {
        return span.onFailure()
                .invoke(failure -> Log.warnf("Taking events from Kafka failed, and will be tried again: %s", failure))
                .onFailure()
                .retry()
                .withBackOff(Duration.ofMillis(200), Duration.ofSeconds(3))
                .indefinitely();
    }

    private static boolean isRefusal(Throwable failure) {
        return REFUSED_DATA.matcher(stateOf(failure)).matches();
    }

    private static String stateOf(Throwable failure) {
        return failure instanceof PgException sql ? sql.getSqlState() : "";
    }
}
