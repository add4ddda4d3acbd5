package io.gatehouse.common.events;

import io.gatehouse.common.errors.ApiException;
import io.smallrye.common.annotation.Identifier;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads a stretch of a topic, outside any consumer group. It blocks, and belongs to one thread at a time. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(5);

    private final KafkaConsumer<byte[], byte[]> consumer;

    /** Some records, in order within each partition, and where the reader stands after them. */
    public record Batch(List<ConsumerRecord<byte[], byte[]>> records, Offsets next) {}

    @Singleton
    public static class Factory {
        private final Map<String, Object> settings;

        Factory(@Identifier("default-kafka-broker") Map<String, Object> broker) {
            settings = new HashMap<>(broker);
            settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
            settings.putAll(Map.of(
                    ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                    false,
                    ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                    false,
                    ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                    "earliest",
                    ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                    "read_committed",
                    ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                    4 << 20,
                    ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                    2_000,
                    // The fetch that follows a stretch finds nothing, and the next stretch waits behind it.
                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                    5));
        }

        public TopicReader open() {
            return new TopicReader(
                    new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
        }
    }

    private TopicReader(KafkaConsumer<byte[], byte[]> consumer) {
        this.consumer = consumer;
    }

    /** Hands over every record from the first offsets up to the second, and perhaps some after them. */
    public void read(String topic, Offsets from, Offsets until, Consumer<Batch> handler) {
        Offsets next = from.min(until);
        while (!next.reach(until)) {
            Batch batch = next(topic, next, until);
            handler.accept(batch);
            next = batch.next();
        }
    }

    /** The first batch of such a stretch. It has no records if those were aborted, or have passed their retention. */
    public Batch next(String topic, Offsets from, Offsets until) {
        List<TopicPartition> unread = IntStream.range(0, until.partitions())
                .filter(partition -> from.at(partition) < until.at(partition))
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
        consumer.assign(unread);
        unread.forEach(partition -> consumer.seek(partition, from.at(partition.partition())));
        Offsets start = positions(topic, from, until);
        for (long polls = LONGEST_SILENCE.dividedBy(POLL); polls > 0; polls--) {
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            consumer.poll(POLL).forEach(records::add);
            Offsets next = positions(topic, from, until);
            if (!next.equals(start)) {
                return new Batch(records, next);
            }
        }
        throw ApiException.unavailable("Kafka");
    }

    /** The record at this offset, or the next. Empty if only a transaction's marker or its open records follow. */
    Optional<ConsumerRecord<byte[], byte[]>> at(TopicPartition partition, long offset) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
        return consumer.poll(Duration.ofSeconds(1)).records(partition).stream().findFirst();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private Offsets positions(String topic, Offsets from, Offsets until) {
        return Offsets.of(
                until.partitions(),
                partition -> from.at(partition) < until.at(partition)
                        ? consumer.position(new TopicPartition(topic, partition), LONGEST_SILENCE)
                        : from.at(partition));
    }
}
