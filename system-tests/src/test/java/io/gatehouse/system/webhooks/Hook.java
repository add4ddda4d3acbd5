package io.gatehouse.system.webhooks;

import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.ValidatableResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A webhook that a test has made, and what its app can do with it. */
record Hook(App app, String id, String secret) {
    static final String TYPE = "member.joined";

    private static final Set<String> MADE = ConcurrentHashMap.newKeySet();

    /** Deletes a test's webhooks, or other tests' public events would be sent to ports that are no longer theirs. */
    static final class Cleanup implements AfterEachCallback {
        @Override
        public void afterEach(ExtensionContext context) {
            MADE.forEach(id -> Api.asOperator().delete("/api/v1/webhooks/{id}", id));
            MADE.clear();
        }
    }

    Hook {
        MADE.add(id);
    }

    /** Subscribes to {@link #TYPE}. */
    static Hook of(App app, Receiver receiver) {
        return of(app, receiver.url(), Map.of());
    }

    static Hook of(App app, String url, Map<String, ?> fields) {
        var body = new HashMap<String, Object>(Map.of("url", url, "events", List.of(TYPE)));
        body.putAll(fields);
        JsonPath made = json(Api.withKey(app.key())
                .body(body)
                .post("/api/v1/webhooks")
                .then()
                .statusCode(201));
        return new Hook(app, made.getString("webhook.id"), made.getString("webhook.secret"));
    }

    /** The field that makes a webhook retry at this fixed pace. */
    static Map<String, Object> retrying(int attempts, long millis) {
        return Map.of("retryPolicy", Map.of("maxAttempts", attempts, "backoffMs", millis, "maxBackoffMs", millis));
    }

    static JsonPath json(ValidatableResponse response) {
        return response.extract().jsonPath();
    }

    /** Publishes an event that only this app may see, and returns its id. */
    String publish() {
        return Topics.publishEvent(TYPE, app.audience(), "{}");
    }

    String path() {
        return "/api/v1/webhooks/" + id;
    }

    JsonPath get(String below) {
        return json(Api.withKey(app.key()).get(path() + below).then().statusCode(200));
    }

    ValidatableResponse post(String below, Map<String, ?> body) {
        return Api.withKey(app.key()).body(body).post(path() + below).then();
    }

    JsonPath update(Map<String, ?> fields) {
        return json(Api.withKey(app.key()).body(fields).put(path()).then().statusCode(200));
    }

    void delete() {
        Api.withKey(app.key()).delete(path()).then().statusCode(200);
    }

    ValidatableResponse replay(String deliveryId) {
        return post("/deliveries/" + deliveryId + "/replay", Map.of());
    }

    /** The events that have a delivery here, whatever its status. */
    List<String> eventIds() {
        return get("/deliveries?limit=100").getList("deliveries.eventId");
    }

    /** Waits for a delivery with this status, and returns the newest with its attempts. */
    JsonPath awaitDelivery(String status) {
        return get("/deliveries/" + awaitDeliveries(status, 1).get(0));
    }

    /** Returns their ids, newest first. */
    List<String> awaitDeliveries(String status, int count) {
        return await(count + " deliveries " + status)
                .until(
                        () -> get("/deliveries?limit=100&status=" + status)
                                .getList("deliveries.deliveryId", String.class),
                        ids -> ids.size() >= count);
    }

    /** From the database, which also answers for more than a page, and for an app that is revoked. */
    long count(String table) {
        return (Long) Database.sql("SELECT count(*) FROM webhook." + table + " WHERE webhook_id = ?::uuid", id)
                .get(0)
                .get("count");
    }

    void awaitCount(String table, long count) {
        await(count + " in " + table).until(() -> count(table), found -> found == count);
    }
}
