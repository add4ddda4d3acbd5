package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.ValidatableResponse;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The protocol's client refuses an unknown field, so these tests name every field of each shape. */
@ExtendWith(Hook.Cleanup.class)
class ProtocolDeliveryTest {
    private static final String TYPE = "intent.created";
    private static final String HEADER = "x-opensocial-protocol-";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    void aDeliveryHasTheProtocolsBodyAndHeaders() {
        JsonPath made = subscribe(TYPE, Map.of("metadata", Map.of("team", "a"), "resources", List.of("intent")));
        String secret = made.getString("metadata.signingSecret");
        assertThat(made.getMap(""))
                .containsOnlyKeys(
                        "protocolId",
                        "subscriptionId",
                        "appId",
                        "targetUrl",
                        "events",
                        "resources",
                        "status",
                        "deliveryMode",
                        "retryPolicy",
                        "metadata",
                        "createdAt",
                        "updatedAt");
        assertThat(get("/webhooks").getMap("[0].metadata")).isEqualTo(Map.of("team", "a"));

        Topics.publishEvent(TYPE, app.audience(), "{\"b\":1.10,\"a\":2}");

        Request request = receiver.awaitFirst();
        Signatures.assertSigned(request, secret);
        assertThat(request.text()).contains("\"payload\":{\"b\":1.10,\"a\":2}");
        assertThat(request.json().getMap(""))
                .containsOnlyKeys(
                        "protocolId",
                        "deliveryId",
                        "subscriptionId",
                        "eventName",
                        "status",
                        "attemptCount",
                        "payload",
                        "metadata",
                        "createdAt");
        assertThat(request.json().getMap("payload"))
                .containsOnlyKeys("protocolId", "issuedAt", "event", "resource", "payload", "metadata");
        Map.of(
                        "signature",
                        Signatures.hmac(request, secret),
                        "delivery-id",
                        request.json().getString("deliveryId"),
                        "subscription-id",
                        made.getString("subscriptionId"),
                        "event-name",
                        TYPE,
                        "attempt-count",
                        "1",
                        "event-family",
                        "protocol")
                .forEach((name, value) ->
                        assertThat(request.header(HEADER + name)).as(name).isEqualTo(value));
    }

    @Test
    void ndjsonIsOneLine() {
        String secret = subscribe(TYPE, Map.of("deliveryMode", "ndjson")).getString("metadata.signingSecret");

        Topics.publishEvent(TYPE, app.audience(), "{\r\n\"text\": \"a\\nb\"\n}");

        Request request = receiver.awaitFirst();
        assertThat(request.text()).endsWith("}\n").hasLineCount(1);
        assertThat(request.json().getString("payload.payload.text")).isEqualTo("a\nb");
        Signatures.assertSigned(request, secret);
    }

    @Test
    void aKeyRotationIsToldAsAnAppUpdate() {
        Events.endOfLog(app);
        subscribe("app.updated", Map.of());

        Api.withKey(app.key())
                .post("/api/v1/apps/{id}/rotate-key", app.id())
                .then()
                .statusCode(200);

        assertThat(receiver.awaitFirst().json().getMap("payload.payload"))
                .isEqualTo(Map.of("appId", app.id(), "update", "app_token_rotated"));
    }

    @Test
    void deadLettersAreInspectedAndReplayed() {
        receiver.replying(Reply.status(500));
        var hook = new Hook(app, subscribe(TYPE, Hook.retrying(1, 100)).getString("subscriptionId"), "");
        Topics.publishEvent(TYPE, app.audience(), "{}");
        Topics.publishEvent(TYPE, app.audience(), "{}");
        List<String> dead = hook.awaitDeliveries("dead_lettered", 2);
        receiver.replying(Reply.status(200));

        JsonPath queue = get("/delivery-queue");
        assertThat(queue.getMap(""))
                .containsOnlyKeys(
                        "appId",
                        "generatedAt",
                        "queuedCount",
                        "inFlightCount",
                        "failedCount",
                        "deadLetteredCount",
                        "replayableCount",
                        "oldestQueuedAt",
                        "oldestRetryingAt",
                        "lastDeadLetteredAt",
                        "queueState",
                        "deliveries")
                .containsEntry("replayableCount", 2)
                .containsEntry("oldestQueuedAt", null);
        assertThat(queue.getList("deliveries.deliveryId")).isEqualTo(dead);
        assertThat(get("/delivery-queue?cursor=0").getList("deliveries.deliveryId"))
                .containsExactly(dead.get(1), dead.get(0));
        assertThat(post("/deliveries/" + dead.get(0) + "/replay", Map.of()).getMap(""))
                .containsEntry("previousStatus", "dead_lettered")
                .containsEntry("status", "queued");
        assertThat(post("/delivery-queue/replay-dead-lettered", Map.of()).getList("deliveryIds"))
                .containsExactly(dead.get(1));

        hook.awaitDeliveries("delivered", 2);
        assertThat(get("/webhooks/" + hook.id() + "/deliveries").getList("responseStatusCode"))
                .containsExactly(200, 200);
        JsonPath attempts = get("/deliveries/" + dead.get(0) + "/attempts");
        assertThat(attempts.getList("outcome")).containsExactly("dead_lettered", "delivered");
        assertThat(attempts.getMap("[1]"))
                .containsOnlyKeys(
                        "deliveryId",
                        "appId",
                        "subscriptionId",
                        "attemptNumber",
                        "outcome",
                        "attemptedAt",
                        "responseStatusCode",
                        "errorCode",
                        "errorMessage",
                        "durationMs",
                        "metadata",
                        "createdAt");
        Api.withKey(app.key())
                .post(path("/deliveries/" + dead.get(0) + "/replay"))
                .then()
                .statusCode(409)
                .body("success", equalTo(false));
        assertThat(get("/usage").getInt("deliveryCounts.delivered")).isEqualTo(2);
    }

    @Test
    void runSendsWhatIsDueAndReportsIt() {
        receiver.replying(Reply.status(500));
        var hook = new Hook(app, subscribe(TYPE, Hook.retrying(50, 3_600_000)).getString("subscriptionId"), "");
        Topics.publishEvent(TYPE, app.audience(), "{}");
        String deliveryId = hook.awaitDeliveries("retrying", 1).get(0);
        assertThat(post("/delivery-queue/run", Map.of()).getInt("claimedCount")).isZero();

        // The workers may get there first, so the delivery is made due until the call wins.
        JsonPath run = await().until(
                        () -> {
                            Database.sql(
                                    "UPDATE webhook.pending_deliveries SET due_at = now() WHERE id = ?::uuid AND NOT leased",
                                    deliveryId);
                            return post("/delivery-queue/run", Map.of("limit", 5));
                        },
                        answer -> answer.getInt("claimedCount") == 1);

        assertThat(run.getInt("retryScheduledCount")).isOne();
        assertThat(run.getMap("results[0]"))
                .containsEntry("deliveryId", deliveryId)
                .containsEntry("statusCode", 500)
                .containsEntry("outcome", "retrying");
        assertThat(post("/delivery-queue/dispatch", Map.of()).getMap(""))
                .containsEntry("limit", 25)
                .containsEntry("queueName", "protocol-webhooks");
    }

    @Test
    void whatTheProtocolHasNoNameForIsLeftOutAndTheCursorIsKept() {
        String start = Events.endOfLog(app);
        Hook.of(app, receiver);
        Events.publish(app.id(), Map.of("audience", app.audience()));
        Events.publish(app.id(), Map.of("audience", app.audience(), "type", TYPE));

        JsonPath events = await().until(
                        () -> get("/events/replay?cursor=" + start),
                        found -> !found.getList("").isEmpty());

        assertThat(events.getList("event")).containsExactly(TYPE);
        assertThat(get("/webhooks").getList("")).isEmpty();
        assertThat(get("/events/cursor").getString("cursor")).isEqualTo("0");
        String cursor = events.getString("[0].metadata.cursor");
        post("/events/cursor", Map.of("cursor", cursor));
        assertThat(get("/events/cursor").getString("cursor")).isEqualTo(cursor);
        assertThat(get("/events/replay?cursor=" + cursor).getList("")).isEmpty();
    }

    private JsonPath subscribe(String event, Map<String, ?> fields) {
        var body = new HashMap<String, Object>(Map.of("targetUrl", receiver.url(), "events", List.of(event)));
        body.putAll(fields);
        return data(
                201, Api.withKey(app.key()).body(body).post(path("/webhooks")).then());
    }

    private JsonPath get(String below) {
        return data(200, Api.withKey(app.key()).get(path(below)).then());
    }

    private JsonPath post(String below, Map<String, ?> body) {
        return data(200, Api.withKey(app.key()).body(body).post(path(below)).then());
    }

    private String path(String below) {
        return "/protocol/apps/" + app.id() + below;
    }

    private static JsonPath data(int status, ValidatableResponse response) {
        String body = response.statusCode(status)
                .body("success", equalTo(true))
                .extract()
                .asString();
        return JsonPath.from(new JsonObject(body).getValue("data").toString());
    }
}
