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
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Hook.Cleanup.class)
class RetryTest {
    @AutoClose
    private final Receiver receiver = new Receiver().replying(Reply.of(500, "Out of order"));

    private final App app = Api.registerApp();

    @Test
    void theFirstStandardRetryIsDueAfterFiveSeconds() {
        Hook hook = Hook.of(app, receiver);
        hook.publish();

        JsonPath found = hook.awaitDelivery("retrying");

        assertThat(firstWait(found)).isBetween(Duration.ofSeconds(5), Duration.ofSeconds(30));
        assertThat(found.getMap("attempts[0]"))
                .containsEntry("statusCode", 500)
                .containsEntry("errorKind", "http_status")
                .containsEntry("reply", "Out of order");
    }

    @Test
    void aPolicyDoublesItsWaitsAndEndsInADeadLetterWithAnEvent() {
        Hook hook = Hook.of(
                app,
                receiver.url(),
                Map.of("retryPolicy", Map.of("maxAttempts", 4, "backoffMs", 100, "maxBackoffMs", 1000)));
        String eventId = hook.publish();

        JsonPath dead = hook.awaitDelivery("dead_lettered");

        assertThat(dead.getList("attempts.outcome"))
                .containsExactly("retrying", "retrying", "retrying", "dead_lettered");
        List<Request> tries = receiver.requests();
        assertThat(tries).hasSize(4);
        for (int retry = 1; retry < 4; retry++) {
            assertThat(tries.get(retry).receivedAt())
                    .isAfter(tries.get(retry - 1).receivedAt().plusMillis(50L << retry));
        }
        assertThat(Topics.await("deliveries", app.id(), "webhook.failed").json().getMap("data"))
                .containsEntry("eventId", eventId)
                .containsEntry("reason", "attempts_exhausted")
                .containsEntry("attemptCount", 4);
    }

    @Test
    void retryAfterIsAFloorAndAReplayGoesAheadOfIt() {
        receiver.replying(Reply.status(429).withHeader("Retry-After", "3600"), Reply.status(204));
        Hook hook = Hook.of(app, receiver.url(), Hook.retrying(5, 100));
        hook.publish();

        JsonPath waiting = hook.awaitDelivery("retrying");
        assertThat(firstWait(waiting)).isBetween(Duration.ofMinutes(60), Duration.ofMinutes(61));

        hook.replay(waiting.getString("delivery.deliveryId")).statusCode(200);
        assertThat(hook.awaitDelivery("delivered").getList("attempts.statusCode"))
                .containsExactly(429, 204);
    }

    @ParameterizedTest
    @ValueSource(ints = {429, 503})
    void retryAfterHoldsBackTheWholeWebhookUntilItsUrlChanges(int status) {
        receiver.replying(Reply.status(status).withHeader("Retry-After", "3600"), Reply.status(204));
        Hook held = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
        held.publish();
        assertThat(held.awaitDelivery("dead_lettered").getString("attempts[0].errorMessage"))
                .contains("3600 s");
        Hook other = Hook.of(app, receiver.url() + "/other", Map.of());

        Events.flood(app, 40);

        other.awaitDeliveries("delivered", 40);
        assertThat(held.awaitDeliveries("queued", 40)).hasSize(40);
        assertThat(receiver.requests()).hasSize(41);
        assertThat(Instant.parse(held.get("").getString("webhook.heldUntil")))
                .isAfter(Instant.now().plusSeconds(3_000));
        assertThat(held.update(Map.of("url", receiver.url() + "/moved")).getMap("webhook"))
                .doesNotContainKey("heldUntil");
        held.awaitDeliveries("delivered", 40);
    }

    @Test
    void aHoldEndsByItself() {
        receiver.replying(Reply.status(429).withHeader("Retry-After", "3"), Reply.status(204));
        Hook hook = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
        failOnce(hook);

        hook.publish();

        List<Request> requests = receiver.await(2);
        assertThat(requests.get(1).receivedAt())
                .isAfter(requests.get(0).receivedAt().plusSeconds(3));
    }

    @Test
    void anotherStatusOrATestHoldsNothingBack() {
        receiver.replying(
                Reply.status(429).withHeader("Retry-After", "3600"),
                Reply.status(500).withHeader("Retry-After", "3600"),
                Reply.status(204));
        Hook hook = Hook.of(app, receiver);
        hook.post("/test", Map.of()).statusCode(200);
        hook.publish();
        hook.awaitDelivery("retrying");

        hook.publish();

        hook.awaitDelivery("delivered");
    }

    @Test
    void anAttemptSaysWhereARedirectPointed() {
        Hook hook = Hook.of(
                app, receiver.replying(Reply.status(308).withHeader("Location", "https://www.partner.example/hook")));

        assertThat(Hook.json(hook.post("/test", Map.of())).getString("attempt.errorMessage"))
                .contains("https://www.partner.example/hook");
    }

    @Test
    void goneDisablesTheWebhookAndLaterDeliveriesWaitForIt() {
        Hook hook = Hook.of(app, receiver.replying(Reply.status(410), Reply.status(200)));
        hook.publish();

        assertThat(hook.awaitDelivery("dead_lettered").getString("delivery.deadLetterReason"))
                .isEqualTo("gone");
        assertDisabled(hook, "gone");
        hook.publish();
        hook.awaitDelivery("queued");
        hook.post("/test", Map.of()).statusCode(409);
        assertThat(receiver.requests()).hasSize(1);

        assertThat(hook.update(Map.of("active", true)).getMap("webhook")).doesNotContainKey("disabledReason");
        hook.awaitDelivery("delivered");
    }

    @Test
    void fiveDaysWithNoSuccessDisableTheWebhook() {
        Hook hook = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
        failOnce(hook);

        ageTheFailure(hook, "119 hours");
        failOnce(hook);
        assertThat(hook.get("").getBoolean("webhook.active")).isTrue();

        ageTheFailure(hook, "1 hour");
        failOnce(hook);
        assertDisabled(hook, "failing");
    }

    @Test
    void oneSuccessStartsTheFiveDaysAfresh() {
        Hook hook = Hook.of(
                app,
                receiver.replying(Reply.status(500), Reply.status(200), Reply.status(500))
                        .url(),
                Hook.retrying(1, 100));
        failOnce(hook);
        ageTheFailure(hook, "6 days");
        hook.publish();
        hook.awaitDelivery("delivered");

        failOnce(hook);

        assertThat(hook.get("").getBoolean("webhook.active")).isTrue();
    }

    @Test
    void recoveryQueuesEveryDeadLetterSinceATime() {
        Hook hook = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
        failOnce(hook);
        Instant since = Instant.now();
        List<String> lost = Events.flood(app, 30);
        hook.awaitDeliveries("dead_lettered", 31);
        receiver.replying(Reply.status(200));

        hook.post("/recover", Map.of("since", since.toString())).statusCode(200).body("count", equalTo(30));

        hook.awaitDeliveries("delivered", 30);
        assertThat(Events.idsIn(receiver.requests().stream().skip(31).toList()))
                .containsExactlyInAnyOrderElementsOf(lost);
        assertThat(hook.awaitDeliveries("dead_lettered", 1)).hasSize(1);
    }

    @Test
    void eachReplayIsSentEvenWhileAnotherIsOnItsWay() {
        var gate = new CountDownLatch(1);
        Hook hook = Hook.of(app, receiver.replying(Reply.status(200).after(gate)));
        hook.publish();
        String deliveryId = receiver.awaitFirst().header("webhook-id");

        hook.replay(deliveryId).statusCode(200);
        hook.replay(deliveryId).statusCode(200);
        gate.countDown();

        assertThat(hook.awaitDelivery("delivered").getList("attempts.number")).containsExactly(1, 2, 3);
        assertThat(receiver.requests()).hasSize(3);
    }

    @Test
    void eventsAboutDeliveriesCauseNoLoop() {
        receiver.replying(request -> Reply.status(request.uri().getPath().endsWith("/broken") ? 500 : 200));
        var fields = new HashMap<>(Hook.retrying(1, 100));
        fields.put("events", List.of(Hook.TYPE, "webhook.delivered", "webhook.failed"));
        Hook working = Hook.of(app, receiver.url(), fields);
        Hook broken = Hook.of(app, receiver.url() + "/broken", fields);

        working.publish();
        working.awaitDeliveries("delivered", 3);
        broken.awaitDeliveries("dead_lettered", 3);

        // Any further event would have been committed together with those results.
        assertThat(working.get("/deliveries").getList("deliveries.type"))
                .containsExactlyInAnyOrder(Hook.TYPE, "webhook.delivered", "webhook.failed");
        await().until(() -> Database.sql("SELECT FROM webhook.outbox").isEmpty());
        assertThat(Topics.read("deliveries", app.id())).hasSize(1);
    }

    private static void failOnce(Hook hook) {
        long before = hook.count("finished_deliveries");
        hook.publish();
        hook.awaitCount("finished_deliveries", before + 1);
    }

    private static void ageTheFailure(Hook hook, String by) {
        Database.sql(
                "UPDATE webhook.webhooks SET failing_since = failing_since - ?::interval WHERE id = ?::uuid",
                by,
                hook.id());
    }

    private void assertDisabled(Hook hook, String reason) {
        assertThat(hook.get("").getMap("webhook"))
                .containsEntry("active", false)
                .containsEntry("disabledReason", reason);
        assertThat(Topics.await("deliveries", app.id(), "webhook.disabled")
                        .json()
                        .getMap("data"))
                .containsEntry("webhookId", hook.id())
                .containsEntry("reason", reason);
    }

    private static Duration firstWait(JsonPath found) {
        return Duration.between(
                Instant.parse(found.getString("attempts[0].attemptedAt")),
                Instant.parse(found.getString("delivery.nextAttemptAt")));
    }
}
