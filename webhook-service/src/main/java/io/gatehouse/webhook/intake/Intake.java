package io.gatehouse.webhook.intake;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.async.Retries;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.events.DeadLetters;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.keys.ExpiringKey;
import io.gatehouse.common.publishing.CloudEvents;
import io.gatehouse.common.publishing.Envelope;
import io.gatehouse.common.publishing.Publication;
import io.gatehouse.common.tracing.TraceSpan;
import io.gatehouse.common.tracing.Tracing;
import io.gatehouse.webhook.alerts.Alerts;
import io.gatehouse.webhook.erasure.Erasures;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.trace.SpanKind;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Takes events from Kafka. A batch is acknowledged only when each record is stored or on the dead-letter topic. While a
 * store is away it is tried again without end, and a record that is itself the trouble is set aside.
 */
@Singleton
class Intake {
    private static final String NAME = "Taking events from Kafka";
    private static final String TIMED_OUT = "57014";

    private final CloudEvents cloudEvents;
    private final EventWriter writer;
    private final Lookahead lookahead;
    private final DeadLetters deadLetters;
    private final Alerts alerts;
    private final Erasures erasures;
    private final String erasuresTopic;
    private final Tracing tracing;
    private final Counter accepted;
    private final Pacing pacing = new Pacing(ConsumerConfig.DEFAULT_MAX_POLL_RECORDS);

    private record Usable(ConsumerRecord<byte[], byte[]> record, Publication publication, TraceSpan span) {}

    Intake(
            CloudEvents cloudEvents,
            EventWriter writer,
            Lookahead lookahead,
            DeadLetters deadLetters,
            Alerts alerts,
            Erasures erasures,
            KafkaSender kafka,
            Tracing tracing,
            MeterRegistry meters) {
        this.cloudEvents = cloudEvents;
        this.writer = writer;
        this.lookahead = lookahead;
        this.deadLetters = deadLetters;
        this.alerts = alerts;
        this.erasures = erasures;
        this.erasuresTopic = kafka.nameOf(Topic.ERASURES);
        this.tracing = tracing;
        this.accepted = meters.counter("gatehouse.events.consumed", "outcome", "accepted");
    }

    @Incoming("published")
    Uni<Void> published(ConsumerRecords<byte[], byte[]> records) {
        long began = System.nanoTime();
        return lookahead.beside(records, take(records, false)).call(() -> {
            Duration rest = pacing.restAfter(records.count(), Duration.ofNanos(System.nanoTime() - began));
            return rest.isZero() ? Uni.createFrom().voidItem() : Detached.pause(rest);
        });
    }

    /** Our own topics, where an event with no audience is simply not for partners. */
    @Incoming("platform")
    Uni<Void> platform(ConsumerRecords<byte[], byte[]> records) {
        return take(records, true);
    }

    private Uni<Void> take(ConsumerRecords<byte[], byte[]> records, boolean ours) {
        List<Uni<Void>> otherWork = new ArrayList<>();
        List<Usable> usable = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            try {
                Envelope envelope = cloudEvents.open(record.headers(), record.value());
                if (!ours) {
                    usable.add(traced(record, envelope, cloudEvents.published(record, envelope)));
                } else if (record.topic().equals(erasuresTopic)) {
                    otherWork.add(erase(record, envelope));
                } else if (envelope.attribute("audience") != null) {
                    usable.add(traced(
                            record, envelope, cloudEvents.check(envelope, Instant.ofEpochMilli(record.timestamp()))));
                } else if (ExpiringKey.TYPE.equals(envelope.attribute("type"))) {
                    otherWork.add(deadLetters.ifRefused(record, alerts.keyExpiring(envelope.data())));
                }
            } catch (RuntimeException unusable) {
                otherWork.add(deadLetters.send(record, unusable));
            }
        }
        return Multi.createFrom()
                .iterable(otherWork)
                .call(work -> Retries.untilDone(NAME, work))
                .collect()
                .last()
                .chain(() -> Retries.untilDone(NAME, store(usable)))
                .invoke(() -> usable.forEach(stored -> stored.span().end(true)));
    }

    private Uni<Void> erase(ConsumerRecord<byte[], byte[]> record, Envelope envelope) {
        var request = ErasureRequest.of(envelope, Instant.ofEpochMilli(record.timestamp()), cloudEvents.json());
        return deadLetters.ifRefused(record, erasures.add(request.erasure(), request.until()));
    }

    private Usable traced(ConsumerRecord<byte[], byte[]> record, Envelope envelope, Publication publication) {
        String cause = tracing.isOn() ? CloudEvents.traceparent(record.headers(), envelope) : null;
        TraceSpan span = tracing.under(cause, "process " + record.topic(), SpanKind.CONSUMER)
                .with("cloudevents.event_id", publication.event().id())
                .with("cloudevents.event_type", publication.event().type());
        return new Usable(record, publication.tracedUnder(span.traceparent()), span);
    }

    /** Halving finds the record that is refused, and shrinks a batch that is too large for one statement. */
    private Uni<Void> store(List<Usable> batch) {
        Uni<Void> whole = writer.store(batch.stream().map(Usable::publication).toList())
                .invoke(() -> accepted.increment(batch.size()));
        if (batch.size() == 1) {
            return deadLetters.ifRefused(batch.get(0).record(), whole);
        }
        int half = batch.size() / 2;
        return whole.onFailure(failure -> half > 0
                        && (Failures.isRefusedValue(failure)
                                || Failures.sqlStateIn(failure).equals(TIMED_OUT)))
                .recoverWithUni(() ->
                        store(batch.subList(0, half)).chain(() -> store(batch.subList(half, batch.size()))));
    }
}
