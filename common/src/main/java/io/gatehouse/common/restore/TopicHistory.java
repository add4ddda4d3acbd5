package io.gatehouse.common.restore;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.events.CloudEvent;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Offsets;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicOffsets;
import io.gatehouse.common.events.TopicReader;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What a topic tells of the time since a backup. It blocks. */
@Singleton
public class TopicHistory {
    private final TopicOffsets offsets;
    private final TopicReader.Factory readers;
    private final KafkaSender kafka;
    private final Codec codec;

    TopicHistory(TopicOffsets offsets, TopicReader.Factory readers, KafkaSender kafka, Codec codec) {
        this.codec = codec;
        this.offsets = offsets;
        this.readers = readers;
        this.kafka = kafka;
    }

    /** Reading an event gives the work that it calls for, if any. One that cannot be read is reported and passed over. */
    public void replay(Topic topic, Instant since, Function<CloudEvent, Optional<Uni<Void>>> read) {
        Offsets end = offsets.end(topic).await().indefinitely().offsets();
        Offsets from = offsets.atTime(topic, since, end).await().indefinitely();
        warnOfGaps(topic, from, since);
        try (TopicReader reader = readers.open()) {
            reader.read(
                    kafka.nameOf(topic),
                    from,
                    end,
                    batch -> batch.records()
                            .forEach(record -> workFor(record, read)
                                    .ifPresent(work -> work.await().indefinitely())));
        }
    }

    private Optional<Uni<Void>> workFor(
            ConsumerRecord<byte[], byte[]> record, Function<CloudEvent, Optional<Uni<Void>>> read) {
        try {
            return read.apply(codec.read(record.value(), CloudEvent.class));
        } catch (RuntimeException unusable) {
            Log.warnf(
                    "Record %s/%d/%d cannot be read, and is passed over",
                    record.topic(), record.partition(), record.offset());
            return Optional.empty();
        }
    }

    /** If no record from before that time is left, some from after it may be gone too. */
    private void warnOfGaps(Topic topic, Offsets from, Instant since) {
        Offsets earliest = offsets.earliest(topic, from.partitions()).await().indefinitely();
        if (IntStream.range(0, from.partitions())
                .anyMatch(partition -> earliest.at(partition) > 0 && earliest.at(partition) == from.at(partition))) {
            Log.warnf(
                    "%s may not reach back to %s. If its retention is shorter than that, revocations made since are lost: make them again.",
                    kafka.nameOf(topic), since);
        }
    }
}
