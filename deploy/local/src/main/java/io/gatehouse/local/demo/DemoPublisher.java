package io.gatehouse.local.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Publishes as one of the platform's own services would: a CloudEvent that names its audience. */
record DemoPublisher(String bootstrapServers, String topicPrefix) {

    String topic() {
        return topicPrefix + ".events.v1";
    }

    /** Returns the event's id, after Kafka's ack. */
    String publish(String type, String audience, String data) throws InterruptedException {
        String id = UUID.randomUUID().toString();
        String event = JsonNodeFactory.instance
                .objectNode()
                .put("specversion", "1.0")
                .put("id", id)
                .put("source", "/demo")
                .put("type", type)
                .put("time", Instant.now().toString())
                .put("audience", audience)
                .putRawValue("data", new RawValue(data))
                .toString();
        var record = new ProducerRecord<>(topic(), id, event);
        record.headers().add("content-type", "application/cloudevents+json".getBytes(UTF_8));

        Map<String, Object> settings = Map.of(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            producer.send(record).get();
            return id;
        } catch (ExecutionException e) {
            throw Tour.stop("Kafka did not take the event (" + e.getCause() + ")");
        }
    }
}
