package io.gatehouse.system.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;

/** Every record of every topic, and how far each consumer group had read. */
record KafkaDump(List<Message> records, List<Position> positions) {
    record Message(String topic, int partition, String key, Map<String, String> headers, String value) {
        static Message of(Topics.Message message) {
            ConsumerRecord<String, byte[]> record = message.record();
            Map<String, String> headers = new TreeMap<>();
            record.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
            return new Message(record.topic(), record.partition(), record.key(), headers, message.text());
        }

        ProducerRecord<String, String> toSend() {
            var record = new ProducerRecord<>(topic, partition, key, value);
            headers.forEach((name, text) -> record.headers().add(name, text.getBytes(UTF_8)));
            return record;
        }
    }

    record Position(String group, String topic, int partition, long offset) {}

    static KafkaDump of(Stack stack) throws Exception {
        List<Message> records = new ArrayList<>();
        List<Position> positions = new ArrayList<>();
        try (Admin admin = Admin.create(clientOf(stack))) {
            for (String topic : new TreeSet<>(admin.listTopics().names().get())) {
                Topics.read(topic).forEach(message -> records.add(Message.of(message)));
            }
            for (GroupListing group : admin.listGroups().all().get()) {
                admin.listConsumerGroupOffsets(group.groupId())
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .forEach((at, read) -> positions.add(
                                new Position(group.groupId(), at.topic(), at.partition(), read.offset())));
            }
        }
        return new KafkaDump(records, positions);
    }

    /** Into empty topics, where each record gets the offset that it had. */
    void restoreInto(Stack stack) throws Exception {
        try (var producer = new KafkaProducer<>(clientOf(stack), new StringSerializer(), new StringSerializer());
                Admin admin = Admin.create(clientOf(stack))) {
            for (var sent : records.stream()
                    .map(message -> producer.send(message.toSend()))
                    .toList()) {
                sent.get();
            }
            for (Position at : positions) {
                admin.alterConsumerGroupOffsets(
                                at.group(),
                                Map.of(
                                        new TopicPartition(at.topic(), at.partition()),
                                        new OffsetAndMetadata(at.offset())))
                        .all()
                        .get();
            }
        }
    }

    private static Map<String, Object> clientOf(Stack stack) {
        return Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS"));
    }
}
