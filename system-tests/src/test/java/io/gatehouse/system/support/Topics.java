package io.gatehouse.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.restassured.path.json.JsonPath;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.Awaitility;

/** The shared stack's Kafka topics. A short name such as {@code apps} stands for {@code gatehouse.apps.v1}. */
public final class Topics {

    public record Message(ConsumerRecord<String, byte[]> record) {

        public String key() {
            return record.key();
        }

        public String text() {
            return record.value() == null ? "" : new String(record.value(), UTF_8);
        }

        public JsonPath json() {
            return JsonPath.from(text());
        }

        /** Null if absent. */
        public String header(String name) {
            Header header = record.headers().lastHeader(name);
            return header == null ? null : new String(header.value(), UTF_8);
        }
    }

    private static final Map<String, Object> CLIENT =
            Map.of("bootstrap.servers", Stack.shared().env("KAFKA_BOOTSTRAP_SERVERS"), "auto.offset.reset", "earliest");
    private static final KafkaProducer<String, byte[]> PRODUCER =
            new KafkaProducer<>(CLIENT, new StringSerializer(), new ByteArraySerializer());
    private static final Map<String, Reader> READERS = new ConcurrentHashMap<>();

    private Topics() {}

    /** Publishes a structured CloudEvent whose data is this JSON text, byte for byte. Returns its id. */
    public static String publishEvent(String type, String audience, String data) {
        String id = UUID.randomUUID().toString();
        String event = """
                {"specversion":"1.0","id":"%s","source":"/system-tests","type":"%s","time":"%s",\
                "audience":"%s","datacontenttype":"application/json","data":%s}""".formatted(id, type, Instant.now(), audience, data);
        publish("events", id, event.getBytes(UTF_8), Map.of("content-type", "application/cloudevents+json"));
        return id;
    }

    /** Returns after Kafka's ack. */
    public static void publish(String topic, String key, byte[] value, Map<String, String> headers) {
        publish(topic, key, value, headers, Instant.now());
    }

    /** As a producer whose clock says this time. */
    public static void publish(String topic, String key, byte[] value, Map<String, String> headers, Instant timestamp) {
        var record = new ProducerRecord<>(fullName(topic), null, timestamp.toEpochMilli(), key, value);
        headers.forEach((name, text) -> record.headers().add(name, text.getBytes(UTF_8)));
        try {
            PRODUCER.send(record).get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException("Could not publish to " + record.topic(), e);
        }
    }

    /** All that the topic holds now, other tests' records included. Records with the same key are in order. */
    public static List<Message> read(String topic) {
        return READERS.computeIfAbsent(fullName(topic), Reader::new).catchUp();
    }

    public static List<Message> read(String topic, String key) {
        return read(topic).stream().filter(message -> key.equals(message.key())).toList();
    }

    /** Waits for a matching record, which may have been published before this call. */
    public static Message await(String topic, Predicate<Message> wanted) {
        return Awaitility.await("a matching record on " + topic)
                .until(() -> read(topic).stream().filter(wanted).findFirst(), Optional::isPresent)
                .orElseThrow();
    }

    /** Waits for a CloudEvent with this key and type. */
    public static Message await(String topic, String key, String type) {
        return await(
                topic,
                message ->
                        key.equals(message.key()) && type.equals(message.json().getString("type")));
    }

    /** The records that a group, such as {@code token-service}, has yet to commit in the partitions that it has read. */
    public static long lag(String group) throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(CLIENT)) {
            var committed = admin.listConsumerGroupOffsets(Stack.shared().env("KAFKA_TOPIC_PREFIX") + "." + group)
                    .partitionsToOffsetAndMetadata()
                    .get();
            var ends = admin.listOffsets(committed.keySet().stream()
                            .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest())))
                    .all()
                    .get();
            return ends.entrySet().stream()
                    .mapToLong(end -> end.getValue().offset()
                            - committed.get(end.getKey()).offset())
                    .sum();
        }
    }

    private static String fullName(String topic) {
        return topic.contains(".") ? topic : Stack.shared().env("KAFKA_TOPIC_PREFIX") + "." + topic + ".v1";
    }

    /** Keeps what it has read, so that each record is fetched once however many tests look. */
    private static final class Reader {

        private final KafkaConsumer<String, byte[]> consumer;
        private final List<Message> messages = new ArrayList<>();
        private final String topic;

        Reader(String topic) {
            this.topic = topic;
            var settings = new HashMap<>(CLIENT);
            // A long poll would hold up the next question about offsets.
            settings.put("fetch.max.wait.ms", 20);
            consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
        }

        synchronized List<Message> catchUp() {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList());
            consumer.endOffsets(consumer.assignment()).forEach((partition, end) -> {
                while (consumer.position(partition) < end) {
                    consumer.poll(Duration.ofMillis(100)).forEach(record -> messages.add(new Message(record)));
                }
            });
            return List.copyOf(messages);
        }
    }
}
