package io.gatehouse.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Publishes events as a team's service would. Those with the same key are consumed in order. */
final class Events {
    static final String SOURCE = "/webhook-tests";

    private Events() {}

    /** A structured CloudEvent of the type {@link Hook#TYPE}, unless the attributes say otherwise. */
    static String structured(String id, Map<String, String> attributes) {
        JsonObject event = JsonObject.of("specversion", "1.0", "id", id, "source", SOURCE, "type", Hook.TYPE);
        attributes.forEach(event::put);
        return event.put("data", JsonObject.of()).encode();
    }

    /** Returns the event's id. */
    static String publish(String key, Map<String, String> attributes) {
        String id = UUID.randomUUID().toString();
        send(key, structured(id, attributes));
        return id;
    }

    static void send(String key, String record) {
        Topics.publish("events", key, record.getBytes(UTF_8), Map.of());
    }

    /** Publishes many at once, over all partitions, and returns their ids after Kafka's ack. */
    static List<String> flood(App app, int count) {
        Stack stack = Stack.shared();
        String topic = stack.env("KAFKA_TOPIC_PREFIX") + ".events.v1";
        List<String> ids =
                Stream.generate(() -> UUID.randomUUID().toString()).limit(count).toList();
        Map<String, Object> settings =
                Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS"), "batch.size", 256 * 1024);
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            var acks = ids.stream()
                    .map(id -> producer.send(
                            new ProducerRecord<>(topic, id, structured(id, Map.of("audience", app.audience())))))
                    .toList();
            for (var ack : acks) {
                ack.get();
            }
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
        return ids;
    }

    /** A page of the app's event log. */
    static JsonPath log(App app, String query) {
        return Hook.json(
                Api.withKey(app.key()).get("/api/v1/events?" + query).then().statusCode(200));
    }

    /** Reads the log to its end, and returns the cursor from which only new events follow. */
    static String endOfLog(App app) {
        await("the app's own first events")
                .until(
                        () -> log(app, "limit=100").getList("events.type"),
                        types -> types.containsAll(List.of("app.registered", "app.updated", "token.issued")));
        return log(app, "limit=100").getString("cursor");
    }

    static List<String> idsIn(List<Request> requests) {
        return requests.stream()
                .map(request -> new JsonObject(request.text()).getString("id"))
                .toList();
    }
}
