package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.restassured.path.json.JsonPath;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class HealthTest {
    private final App app = Api.registerApp();

    @Test
    void healthFollowsTheAttemptsAndTheLastErrorOutlivesThem() {
        try (var receiver = new Receiver().replying(Reply.of(503, "An echo of the event"))) {
            Hook hook = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
            hook.post("/test", Map.of()).statusCode(200);
            assertThat(hook.get("").getMap("webhook"))
                    .containsEntry("health", "healthy")
                    .doesNotContainKey("lastError");

            hook.publish();
            String delivery = hook.awaitDeliveries("dead_lettered", 2).get(0);
            JsonPath failing = hook.get("");
            assertThat(failing.getMap("webhook"))
                    .containsEntry("health", "failing")
                    .containsKey("failingSince");
            assertThat(failing.getMap("webhook.lastError"))
                    .containsOnlyKeys("at", "deliveryId", "statusCode", "errorKind", "errorMessage")
                    .containsEntry("deliveryId", delivery)
                    .containsEntry("statusCode", 503)
                    .containsEntry("errorKind", "http_status");

            receiver.replying(Reply.status(200));
            hook.publish();
            hook.awaitDeliveries("delivered", 1);
            assertThat(hook.get("").getMap("webhook"))
                    .containsEntry("health", "healthy")
                    .containsKey("lastError");

            receiver.replying(Reply.status(410));
            hook.publish();
            hook.awaitDeliveries("dead_lettered", 3);
            assertThat(hook.get("").getString("webhook.health")).isEqualTo("disabled");
            assertThat(hook.get("").getInt("webhook.lastError.statusCode")).isEqualTo(410);
            assertThat(hook.update(Map.of("active", true)).getString("webhook.health"))
                    .isEqualTo("healthy");
        }
    }

    @Test
    void anExampleIsSentOnceMarkedAsATestAndLeavesNoOtherTrace() {
        try (var receiver = new Receiver().replying(Reply.status(500))) {
            Hook hook = Hook.of(app, receiver);
            String log = Events.endOfLog(app);

            JsonPath answer = Hook.json(
                    hook.post("/test", Map.of("eventType", "post.created")).statusCode(200));

            JsonPath sent = receiver.awaitFirst().json();
            assertThat(sent.getMap("")).containsEntry("type", "post.created").containsEntry("test", true);
            assertThat(sent.getMap("data"))
                    .isEqualTo(expect(200, Api.anonymous().get("/api/v1/catalog"))
                            .getMap("eventTypes.find { it.name == 'post.created' }.example"));
            assertThat(answer.getString("attempt.outcome")).isEqualTo("dead_lettered");
            assertThat(Hook.json(hook.post("/recover", Map.of("since", Instant.EPOCH.toString())))
                            .getInt("count"))
                    .isZero();

            receiver.replying(Reply.status(410));
            hook.publish();
            assertThat(receiver.await(2).get(1).json().getMap("")).doesNotContainKey("test");
            await().until(() ->
                    Events.log(app, "cursor=" + log).getList("events.type").contains("webhook.disabled"));
            assertThat(Events.log(app, "cursor=" + log).getList("events.type"))
                    .containsExactly(Hook.TYPE, "webhook.failed", "webhook.disabled");
        }
    }

    @Test
    void anExampleNeedsAKnownTypeAndABodyThatCanMarkIt() {
        try (var receiver = new Receiver()) {
            var subscription = Map.of("targetUrl", receiver.url(), "events", List.of("chat.created"));
            String id = expect(
                            201,
                            Api.withKey(app.key()).body(subscription).post("/protocol/apps/{id}/webhooks", app.id()))
                    .getString("data.subscriptionId");

            assertThat(refusal(Hook.of(app, receiver), "member.joind")).contains("must be a type in the catalog");
            assertThat(refusal(new Hook(app, id, ""), "chat.created")).contains("cannot mark a test");
            assertThat(receiver.requests()).isEmpty();
        }
    }

    private static String refusal(Hook hook, String type) {
        return Hook.json(hook.post("/test", Map.of("eventType", type)).statusCode(400))
                .getString("error");
    }
}
