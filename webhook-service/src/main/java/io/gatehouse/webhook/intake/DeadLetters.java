package io.gatehouse.webhook.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Topic;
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
class DeadLetters {

    private static final int KEPT_BYTES = 16 * 1_024;

    private final KafkaSender kafka;

    DeadLetters(KafkaSender kafka) {
        this.kafka = kafka;
    }

    Uni<Void> send(ConsumerRecord<byte[], byte[]> record, String reason) {
        String origin = record.topic() + "/" + record.partition() + "/" + record.offset();
        Headers whole = explain(new RecordHeaders(record.headers().toArray()), reason, origin);
        return send(record.key(), record.value(), whole)
                // With our headers, a record at Kafka's size limit no longer fits. Its origin says where the rest is.
                .onFailure(RecordTooLargeException.class)
                .recoverWithUni(() -> send(
                        start(record.key()),
                        start(record.value()),
                        explain(new RecordHeaders(), reason, origin)
                                .add("gatehouse-truncated", "true".getBytes(UTF_8))))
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
