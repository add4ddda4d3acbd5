package io.gatehouse.common.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Sets aside a record that cannot be used, as it was received, with the reason in a header. */
@Singleton
public class DeadLetters {

    private static final int KEPT_BYTES = 16 * 1_024;

    private final KafkaSender kafka;
    private final Counter setAside;

    DeadLetters(KafkaSender kafka, MeterRegistry meters) {
        this.kafka = kafka;
        this.setAside = meters.counter("gatehouse.events.consumed", "outcome", "dead_lettered");
    }

    public Uni<Void> send(ConsumerRecord<byte[], byte[]> record, String reason) {
        return send(
                record.key(),
                record.value(),
                record.headers(),
                reason,
                record.topic() + "/" + record.partition() + "/" + record.offset());
    }

    /** For a failure to read the record. Only our own refusals are sure to quote none of it. */
    public Uni<Void> send(ConsumerRecord<byte[], byte[]> record, RuntimeException unusable) {
        return send(record, unusable instanceof ApiException why ? why.sentence() : "It cannot be read.");
    }

    /** Sets the record aside if PostgreSQL will never take what it holds. Any other failure goes on to the caller. */
    public Uni<Void> ifRefused(ConsumerRecord<byte[], byte[]> record, Uni<Void> write) {
        return write.onFailure(Failures::isRefusedValue)
                .recoverWithUni(failure ->
                        send(record, "The database refused it with SQLSTATE " + Failures.sqlStateIn(failure) + "."));
    }

    Uni<Void> send(byte @Nullable [] key, byte @Nullable [] value, Headers headers, String reason, String origin) {
        return send(key, value, explain(new RecordHeaders(headers.toArray()), reason, origin))
                // With our headers, a record at Kafka's size limit no longer fits. Its origin says where the rest is.
                .onFailure(RecordTooLargeException.class)
                .recoverWithUni(() -> send(
                        start(key),
                        start(value),
                        explain(new RecordHeaders(), reason, origin)
                                .add("gatehouse-truncated", "true".getBytes(UTF_8))))
                .onFailure()
                .invoke(failure -> Log.warnf(
                        "Record %s waits, because %s did not take it: %s",
                        origin, kafka.nameOf(Topic.DEAD_LETTERS), failure))
                .invoke(() -> setAside.increment())
                .invoke(() -> Log.warnf("Record %s went to the dead-letter topic: %s", origin, reason));
    }

    private Uni<Void> send(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
        return kafka.send(new ProducerRecord<>(kafka.nameOf(Topic.DEAD_LETTERS), null, key, value, headers));
    }

    private static Headers explain(Headers headers, String reason, String origin) {
        return headers.add("gatehouse-reason", reason.getBytes(UTF_8)).add("gatehouse-origin", origin.getBytes(UTF_8));
    }

    private static byte @Nullable [] start(byte @Nullable [] bytes) {
        return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_BYTES));
    }
}
