package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.restassured.path.json.JsonPath;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class RecoveryTest {
    private static final String EVER = Instant.EPOCH.toString();

    private final App app = Api.registerApp();

    @Test
    void untilLeavesLaterDeadLettersAlone() {
        try (var receiver = new Receiver().replying(Reply.status(500))) {
            Hook hook = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
            String early = hook.publish();
            String until = hook.awaitDelivery("dead_lettered").getString("delivery.finishedAt");
            hook.publish();
            hook.awaitDeliveries("dead_lettered", 2);
            receiver.replying(Reply.status(200));

            assertThat(recover(hook, Map.of("since", EVER, "until", until)).getMap(""))
                    .isEqualTo(Map.of("success", true, "count", 1));

            assertThat(hook.awaitDelivery("delivered").getString("delivery.eventId"))
                    .isEqualTo(early);
            assertThat(hook.get("/deliveries?status=dead_lettered").getList("deliveries"))
                    .hasSize(1);
            hook.post("/recover", Map.of("since", until, "until", EVER)).statusCode(400);
        }
    }

    @Test
    void aNewWebhookIsSentOnceWhatItAsksForAndItsAppMaySee() {
        try (var receiver = new Receiver()) {
            String community = "did:web:" + Api.uniqueDomain();
            String user = UUID.randomUUID().toString();
            Events.endOfLog(app);
            String tooEarly = publish(community, app.audience(), Hook.TYPE);
            awaitInLog(tooEarly);
            String since = Instant.now().toString();

            String own = publish(community, app.audience(), Hook.TYPE);
            String open = publish(community, "public", "member.left");
            publish(community, app.audience(), "record.created");
            publish(community, Api.registerApp().audience(), Hook.TYPE);
            publish(community, "user:" + user, Hook.TYPE);
            awaitInLog(publish("did:web:another.example.com", app.audience(), Hook.TYPE));
            Consents.grantUnder("resources.read", app, user);

            Hook hook = Hook.of(app, receiver.url(), Map.of("events", List.of("member.*"), "communityDid", community));
            String live = publish(community, app.audience(), Hook.TYPE);
            hook.awaitDeliveries("delivered", 1);

            assertThat(recover(hook, Map.of("since", EVER, "until", EVER, "missed", true))
                            .getInt("missedCount"))
                    .isZero();
            assertThat(recover(hook, Map.of("since", since, "missed", true)).getInt("missedCount"))
                    .isEqualTo(2);
            assertThat(recover(hook, Map.of("since", since, "missed", true)).getInt("missedCount"))
                    .isZero();
            hook.awaitDeliveries("delivered", 3);
            assertThat(hook.eventIds()).containsExactlyInAnyOrder(own, open, live);
        }
    }

    @Test
    void missedEventsKeepToTheWebhooksSubjectsAndOrder() {
        try (var receiver = new Receiver().replying(Reply.status(500), Reply.status(200))) {
            Events.endOfLog(app);
            List<String> ids = Stream.of("orders/1", "users/1", "orders/1")
                    .map(subject -> Events.publish(app.id(), Map.of("audience", app.audience(), "subject", subject)))
                    .toList();
            awaitInLog(ids.get(2));
            Map<String, Object> fields = new HashMap<>(Hook.retrying(3, 200));
            fields.putAll(Map.of("subjects", List.of("orders/*"), "ordered", true));
            Hook hook = Hook.of(app, receiver.url(), fields);

            recover(hook, Map.of("since", EVER, "missed", true));

            assertThat(Events.idsIn(receiver.await(3))).containsExactly(ids.get(0), ids.get(0), ids.get(2));
        }
    }

    @Test
    void recoveriesThatOverlapQueueEachOfManyEventsOnce() {
        Events.flood(app, 2_200);
        await().until(() -> (Long) Database.value("""
                SELECT count(*) FROM webhook.inbox JOIN webhook.events USING (position)
                WHERE app_id = ? AND type = ?""", app.id(), Hook.TYPE) == 2_200);
        Hook hook = Hook.of(app, "http://127.0.0.1:1/hook", Map.of("active", false));

        hook.post("/recover", Map.of("since", EVER, "missed", true)).statusCode(200);
        recover(hook, Map.of("since", EVER, "missed", true));

        assertThat(hook.count("pending_deliveries")).isEqualTo(2_200);
    }

    @Test
    void aKeyThatMayNotReadTheLogCannotHaveItSent() {
        Hook hook = Hook.of(app, "http://127.0.0.1:1/hook", Map.of());
        String key = Keys.add(app, List.of("webhooks.manage"), List.of("webhook.write"))
                .key();
        String path = hook.path() + "/recover";

        expect(200, Api.withKey(key).body(Map.of("since", EVER)).post(path));
        refused(
                403,
                "forbidden",
                Api.withKey(key).body(Map.of("since", EVER, "missed", true)).post(path));
    }

    /** With one key, so that they are taken in order. */
    private String publish(String community, String audience, String type) {
        return Events.publish(app.id(), Map.of("audience", audience, "communitydid", community, "type", type));
    }

    private void awaitInLog(String event) {
        await().until(() -> Events.log(app, "limit=100").getList("events.id").contains(event));
    }

    /** Returns once the work is done. */
    private static JsonPath recover(Hook hook, Map<String, ?> request) {
        JsonPath answer = Hook.json(hook.post("/recover", request).statusCode(200));
        hook.awaitCount("recoveries", 0);
        return answer;
    }
}
