package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.ValidatableResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class SubscriptionTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    void aWebhookIsListedChangedAndDeleted() {
        Hook first = Hook.of(app, receiver.url(), Map.of("maxPerSecond", 5));
        Hook second = Hook.of(app, receiver);

        JsonPath page = Api.withKey(app.key()).get("/api/v1/webhooks?limit=1").jsonPath();
        assertThat(page.getList("webhooks.id")).containsExactly(second.id());
        Api.asOperator()
                .get("/api/v1/webhooks?appId={app}&cursor={cursor}", app.id(), page.getString("cursor"))
                .then()
                .body("webhooks.id", contains(first.id()))
                .body("cursor", nullValue());

        Api.withKey(app.key())
                .body("{\"maxPerSecond\": null, \"events\": [\"member.left\"], \"url\": \"%s/new?a=b\"}"
                        .formatted(receiver.url()))
                .put(first.path())
                .then()
                .statusCode(200)
                .body("success", equalTo(true));
        assertThat(first.get("").getMap("webhook"))
                .containsOnlyKeys("id", "url", "events", "active", "health", "createdAt");
        Topics.publishEvent("member.left", app.audience(), "{}");
        assertThat(receiver.awaitFirst().uri()).hasToString("/hook/new?a=b");

        first.delete();
        Api.withKey(app.key()).get(first.path()).then().statusCode(404);
        assertThat(Api.asOperator().get("/api/v1/apps/{id}/audit", app.id()).asString())
                .contains("webhook.created", "webhook.updated", "webhook.deleted");
    }

    @Test
    void aChangeKeepsTheOptionsThatItDoesNotName() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("communityDid", "did:web:example.com", "maxPerSecond", 5));

        hook.update(Hook.retrying(3, 100));
        hook.update(Map.of("communityDid", " ", "options", "is no field of ours"));

        assertThat(hook.get("").getMap("webhook"))
                .containsEntry("maxPerSecond", 5)
                .containsAllEntriesOf(
                        Map.of("retryPolicy", Map.of("maxAttempts", 3, "backoffMs", 100, "maxBackoffMs", 100)))
                .doesNotContainKey("communityDid");
    }

    @Test
    void aBadFieldIsRefusedByName() {
        Map.<String, List<?>>of(
                        "url", List.of("", "ftp://127.0.0.1/", "http://user:pass@127.0.0.1/", "http://127.0.0.1:0/", 7),
                        "events", List.of(List.of(), List.of("no.such"), List.of("member*")),
                        "communityDid", List.of("example.com", "did:\0"),
                        "maxPerSecond", List.of(0, 1.5, 10_001),
                        "retryPolicy", List.of(Map.of("maxAttempts", 0), Map.of("backoffMs", -1)))
                .forEach((field, values) -> values.forEach(value ->
                        create(Map.of(field, value)).statusCode(400).body("details[0].field", containsString(field))));
    }

    @Test
    void fiftyWebhooksIsTheLimitEvenWhenMadeAtOnce() {
        List<Integer> statuses = AtOnce.call(
                        3,
                        thread -> IntStream.range(0, 18)
                                .mapToObj(
                                        i -> create(Map.of("events", List.of("agent.thread.created"), "active", false))
                                                .extract()
                                                .statusCode())
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();

        assertThat(statuses)
                .containsOnly(201, 409)
                .filteredOn(status -> status == 201)
                .hasSize(50);
    }

    @Test
    void aTestSendReturnsItsAttemptAndIsNotRetried() {
        Hook hook = Hook.of(app, receiver.replying(Reply.of(200, "thanks"), Reply.status(503)));

        hook.post("/test", Map.of())
                .statusCode(200)
                .body("attempt.statusCode", equalTo(200))
                .body("attempt.reply", equalTo("thanks"));
        hook.post("/test", Map.of()).statusCode(200).body("attempt.statusCode", equalTo(503));

        assertThat(receiver.awaitFirst().json().getString("type")).isEqualTo("webhook.test");
        Signatures.assertSigned(receiver.awaitFirst(), hook.secret());
        JsonPath newest = hook.get("/deliveries?limit=1");
        assertThat(newest.getList("deliveries.status")).containsExactly("dead_lettered");
        assertThat(hook.get("/deliveries?cursor=" + newest.getString("cursor")).getList("deliveries.status"))
                .containsExactly("delivered");
    }

    @Test
    void bothSecretsSignUntilTheGraceEnds() {
        Hook hook = Hook.of(app, receiver);

        String next =
                hook.post("/rotate-secret", Map.of()).statusCode(200).extract().path("secret");
        Request during = sendTest(hook);
        Database.sql(
                "UPDATE webhook.webhooks SET previous_secret_until = previous_secret_until - interval '24 hours' WHERE id = ?::uuid",
                hook.id());
        Request after = sendTest(hook);
        String last =
                hook.post("/rotate-secret", Map.of("graceSeconds", 0)).extract().path("secret");
        Request withNoGrace = sendTest(hook);

        Signatures.assertSigned(during, hook.secret());
        assertThat(Signatures.standardLibraryAccepts(during, next)).isTrue();
        Signatures.assertSigned(after, next);
        assertThat(Signatures.standardLibraryAccepts(after, hook.secret())).isFalse();
        Signatures.assertSigned(withNoGrace, last);
        assertThat(Signatures.standardLibraryAccepts(withNoGrace, next)).isFalse();
        assertThat(Database.sql("SELECT * FROM webhook.webhooks WHERE id = ?::uuid", hook.id())
                        .toString())
                .doesNotContain(last.substring("whsec_".length()));
    }

    private Request sendTest(Hook hook) {
        hook.post("/test", Map.of()).statusCode(200);
        return receiver.requests().get(receiver.requests().size() - 1);
    }

    private ValidatableResponse create(Map<String, ?> fields) {
        var body = new HashMap<String, Object>(Map.of("url", receiver.url(), "events", List.of(Hook.TYPE)));
        body.putAll(fields);
        return Api.withKey(app.key()).body(body).post("/api/v1/webhooks").then();
    }

    @Test
    void webhooksThatAreDeletedAtTheSameMomentAreAllDeleted() {
        Api.App owner = Api.registerApp();
        List<Hook> hooks = Stream.generate(() -> Hook.of(owner, "http://127.0.0.1:9/hook", Map.of()))
                .limit(40)
                .toList();

        assertThat(AtOnce.call(
                        hooks.size(),
                        each -> Api.withKey(owner.key())
                                .delete(hooks.get(each).path())
                                .statusCode()))
                .containsOnly(200);
    }
}
