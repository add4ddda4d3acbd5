package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class SearchTest {
    private final App app = Api.registerApp();

    @Test
    void deliveriesAreFoundByEventTypeStatusCodeAndTimeWhereverTheyAreKept() {
        try (var receiver =
                new Receiver().replying(request -> Reply.status(request.json().getInt("data")))) {
            Hook once = Hook.of(
                    app,
                    receiver.url(),
                    Map.of("events", List.of("member.*"), "retryPolicy", Map.of("maxAttempts", 1)));
            Hook patient = Hook.of(app, receiver.url(), Hook.retrying(2, 600_000));
            String joined = Topics.publishEvent("member.joined", app.audience(), "204");
            once.awaitDeliveries("delivered", 1);
            patient.awaitDeliveries("delivered", 1);
            Instant between = Instant.now();
            String left = Topics.publishEvent("member.left", app.audience(), "404");
            once.awaitDeliveries("dead_lettered", 1);
            String refused = Topics.publishEvent("member.joined", app.audience(), "500");
            once.awaitDeliveries("dead_lettered", 2);
            patient.awaitDeliveries("retrying", 1);

            Map<String, List<String>> expected = Map.of(
                    "eventId=" + refused,
                    List.of(refused, refused),
                    "eventId=" + refused + "&status=retrying",
                    List.of(refused),
                    "eventId=" + joined + "&statusCode=500",
                    List.of(),
                    "eventType=member.joined",
                    List.of(refused, refused, joined, joined),
                    "eventType=member.left&statusCode=404",
                    List.of(left),
                    "statusCode=500",
                    List.of(refused, refused),
                    "statusCode=204&status=dead_lettered",
                    List.of(),
                    "since=" + between,
                    List.of(refused, refused, left),
                    "until=" + between,
                    List.of(joined, joined),
                    "eventType=member.joined&since=" + between,
                    List.of(refused, refused));
            expected.forEach(
                    (query, events) -> assertThat(eventsOf(query)).as(query).isEqualTo(events));
            assertThat(once.get("/deliveries").getList("deliveries.lastStatusCode"))
                    .containsExactly(500, 404, 204);
            assertThat(patient.get("/deliveries?statusCode=500").getList("deliveries.webhookId"))
                    .containsExactly(patient.id());

            // As an earlier release leaves them.
            Database.sql(
                    "UPDATE webhook.finished_deliveries SET event_type = NULL, status_code = NULL WHERE webhook_id = ?::uuid",
                    once.id());
            expected.forEach(
                    (query, events) -> assertThat(eventsOf(query)).as(query).isEqualTo(events));
            await().until(() -> Database.value(
                            "SELECT count(event_type) FROM webhook.finished_deliveries WHERE webhook_id = ?::uuid",
                            once.id())
                    .equals(3L));
            expected.forEach(
                    (query, events) -> assertThat(eventsOf(query)).as(query).isEqualTo(events));
        }
    }

    @Test
    void aSearchOfAnAppIsPagedAcrossItsWebhooksAndShowsNoOtherApps() {
        try (var receiver = new Receiver()) {
            App other = Api.registerApp();
            List<Hook> hooks = List.of(
                    Hook.of(app, receiver), Hook.of(app, receiver), Hook.of(app, receiver), Hook.of(other, receiver));
            String event = Topics.publishEvent(Hook.TYPE, app.audience() + "," + other.audience(), "{}");
            hooks.forEach(hook -> hook.awaitDeliveries("delivered", 1));

            JsonPath first = expect(200, search("limit=2&eventId=" + event));
            JsonPath second = expect(200, search("limit=2&eventId=" + event + "&cursor=" + first.getString("cursor")));

            assertThat(second.getString("cursor")).isNull();
            assertThat(Stream.of(first, second)
                            .flatMap(page -> page.getList("deliveries.webhookId", String.class).stream()))
                    .containsExactlyInAnyOrderElementsOf(
                            hooks.subList(0, 3).stream().map(Hook::id).toList());
        }
    }

    @Test
    void aFilterThatMakesNoSenseIsRefusedByName() {
        Map.of(
                        "statusCode=5xx", "statusCode must be",
                        "since=yesterday", "since must be",
                        "until=2030-01-31", "until must be",
                        "status=failed", "status must be",
                        "eventType=member.*", "eventType must be one type",
                        "since=2030-01-31T12:00:00Z&until=2029-01-31T12:00:00Z", "until must not be before since")
                .forEach((query, complaint) -> assertThat(
                                expect(400, search(query)).getString("error"))
                        .contains(complaint));
    }

    private List<String> eventsOf(String query) {
        return expect(200, search(query)).getList("deliveries.eventId");
    }

    private Response search(String query) {
        return Api.withKey(app.key()).get("/api/v1/apps/" + app.id() + "/deliveries?" + query);
    }
}
