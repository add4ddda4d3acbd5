package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.response.ValidatableResponse;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class IntakeTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final Hook hook = Hook.of(app, receiver);
    private final Map<String, String> toApp = Map.of("audience", app.audience());

    @Test
    void theSameRecordTwiceMakesOneDelivery() {
        String id = UUID.randomUUID().toString();
        Events.send(app.id(), Events.structured(id, toApp));
        Events.send(app.id(), Events.structured(id, toApp));
        hook.awaitDelivery("delivered");
        Events.send(app.id(), Events.structured(id, toApp));
        Events.send(app.id(), Events.structured(id, Map.of("audience", app.audience(), "source", "/another")));
        String last = Events.publish(app.id(), toApp);

        await().until(hook::eventIds, ids -> ids.contains(last));

        assertThat(hook.eventIds()).containsExactlyInAnyOrder(id, id, last);
        assertThat(receiver.await(3))
                .extracting(request -> request.json().getString("source"))
                .containsExactlyInAnyOrder(Events.SOURCE, Events.SOURCE, "/another");
    }

    @Test
    void anUnusableRecordIsSetAsideWithItsReasonAndBlocksNothing() {
        Map<String, String> reasons = Map.of(
                "{\"specversion\":",
                "not valid JSON",
                Events.structured("a", Map.of()),
                "audience must say who may see the event",
                Events.structured("b", Map.of("audience", "everyone")),
                "audience must list only",
                Events.structured("c", Map.of("audience", "public", "type", "no.such")),
                "type must be in the catalog",
                Events.structured("\0", toApp),
                "printable characters",
                Events.structured("d", toApp).replace("{}", "[".repeat(65) + "]".repeat(65)),
                "nests deeper",
                Events.structured("e", toApp).replace("{}", '"' + "x".repeat(300_000) + '"'),
                "larger than the limit");
        reasons.keySet().forEach(record -> Events.send(app.id(), record));
        String good = Events.publish(app.id(), toApp);

        assertThat(Events.idsIn(receiver.await(1))).containsExactly(good);
        assertThat(Topics.read("dead-letters", app.id()))
                .hasSize(reasons.size())
                .allSatisfy(letter -> {
                    assertThat(letter.header("gatehouse-reason")).contains(reasons.get(letter.text()));
                    assertThat(letter.header("gatehouse-origin")).matches(".*\\.events\\.v1/\\d+/\\d+");
                });
    }

    @Test
    void theSameIdOverHttpDeliversNothingMore() {
        String id = UUID.randomUUID().toString();
        String last = UUID.randomUUID().toString();

        for (String each : List.of(id, id, last)) {
            // Events of one community share a partition.
            publish(Map.of(
                            "id",
                            each,
                            "type",
                            Hook.TYPE,
                            "audience",
                            app.audience(),
                            "communityDid",
                            "did:web:example.com",
                            "source",
                            "/forged",
                            "data",
                            1))
                    .statusCode(202)
                    .body("id", equalTo(each));
        }

        await().until(hook::eventIds, ids -> ids.contains(last));
        assertThat(hook.eventIds()).containsExactlyInAnyOrder(id, last);
        assertThat(receiver.awaitFirst().json().getString("source")).isEqualTo("urn:gatehouse:operator");
    }

    @Test
    void aBadEventOverHttpIsRefusedWithItsField() {
        Map.of(
                        "audience", Map.of("type", Hook.TYPE, "data", 1),
                        "type", Map.of("type", "no.such", "audience", "public", "data", 1),
                        "data", Map.of("type", Hook.TYPE, "audience", "public"),
                        "id", Map.of("id", 7, "type", Hook.TYPE, "audience", "public", "data", 1))
                .forEach((field, body) -> publish(body).statusCode(400).body("details[0].field", equalTo(field)));
        Api.withKey(app.key())
                .body(Map.of("type", Hook.TYPE, "audience", "public", "data", 1))
                .post("/api/v1/events")
                .then()
                .statusCode(403);
    }

    private static ValidatableResponse publish(Map<String, ?> body) {
        return Api.asOperator().body(body).post("/api/v1/events").then();
    }
}
