package io.gatehouse.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Topics;
import io.vertx.core.json.JsonObject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A team's service that publishes to one app, under a source of its own, and erases what it has published. */
record Erasing(App app, String source) {

    Erasing(App app) {
        this(app, "/erasing/" + UUID.randomUUID());
    }

    /** Returns the id. One service's events are consumed in order. */
    String publish(Map<String, String> attributes, String text) {
        return publish(UUID.randomUUID().toString(), attributes, text);
    }

    String publish(String id, Map<String, String> attributes, String text) {
        JsonObject event = envelope(id, Hook.TYPE).put("audience", app.audience());
        attributes.forEach(event::put);
        Events.send(app.id(), event.put("data", JsonObject.of("text", text)).encode());
        return id;
    }

    JsonObject request(Map<String, ?> data) {
        return envelope(UUID.randomUUID().toString(), "erasure.requested").put("data", data);
    }

    void send(JsonObject request) {
        Topics.publish("erasures", source, request.encode().getBytes(UTF_8), Map.of());
    }

    /** Returns once webhook-service has stored the request. */
    void ask(Map<String, ?> data) {
        String stored = "SELECT FROM webhook.erasures WHERE source = ?";
        int before = Database.sql(stored, source).size();
        send(request(data));
        await("the erasure").until(() -> Database.sql(stored, source).size() > before);
    }

    void erase(Map<String, ?> data) {
        ask(data);
        awaitDone();
    }

    void awaitDone() {
        await("the end of the erasures").until(() -> Database.sql("""
                SELECT FROM webhook.erasures WHERE source = ? AND turn_at IS NOT NULL
                UNION ALL SELECT FROM webhook.purges""", source).isEmpty());
    }

    /** The ids of the test's events in the app's log, whatever their source. */
    List<String> logged() {
        return Events.log(app, "limit=100")
                .getList("events.findAll { it.source.startsWith('/erasing/') }.id", String.class);
    }

    void awaitLogged(String id) {
        await("the event in the log").until(this::logged, ids -> ids.contains(id));
    }

    private JsonObject envelope(String id, String type) {
        return JsonObject.of("specversion", "1.0", "id", id, "source", source, "type", type)
                .put("time", Instant.now().toString());
    }
}
