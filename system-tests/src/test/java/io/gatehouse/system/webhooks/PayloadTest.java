package io.gatehouse.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import io.restassured.response.ValidatableResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Promise 5: a payload arrives as it was published. */
@ExtendWith(Hook.Cleanup.class)
class PayloadTest {
    private static final String AWKWARD = """
            {"z":1.10,  "a":12345678901234567890,"e":1E+400,"minus":-0,"z":"twice",
             "text":"😀 é \\u00e9 \\u0000 \\ud800 \\/","nested":[{},[null]]}""";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    @Tag("promise")
    void keepsItsBytesAndVerifiesOnTheFirstTryOnARetryAndOnAReplay() {
        Hook hook = Hook.of(
                app, receiver.replying(Reply.status(500), Reply.status(200)).url(), Hook.retrying(2, 100));
        Topics.publishEvent(Hook.TYPE, app.audience(), AWKWARD);
        String deliveryId = hook.awaitDelivery("delivered").getString("delivery.deliveryId");

        hook.replay(deliveryId).statusCode(200);

        assertThat(receiver.await(3)).hasSize(3).allSatisfy(request -> {
            assertThat(request.text()).endsWith("\"data\":" + AWKWARD + "}");
            assertThat(request.body()).isEqualTo(receiver.awaitFirst().body());
            assertThat(request.header("webhook-id")).isEqualTo(deliveryId);
            Signatures.assertSigned(request, hook.secret());
        });
        assertThat(Api.withKey(app.key()).get("/api/v1/events").asString()).contains(AWKWARD);
    }

    @Test
    void keepsItsBytesInBinaryModeAndHasTheDocumentedEnvelope() {
        Hook hook = Hook.of(app, receiver);

        Topics.publish(
                "events",
                app.id(),
                AWKWARD.getBytes(UTF_8),
                Map.of(
                        "ce_specversion",
                        "1.0",
                        "ce_id",
                        app.id(),
                        "ce_source",
                        Events.SOURCE,
                        "ce_type",
                        Hook.TYPE,
                        "ce_time",
                        "2026-01-31T13:00:00+01:00",
                        "ce_audience",
                        app.audience(),
                        "ce_communitydid",
                        "did:web:example.com",
                        "content-type",
                        "application/json"));

        Request request = receiver.awaitFirst();
        assertThat(request.text()).isEqualTo("""
                {"id":"%s","source":"/webhook-tests","type":"member.joined","timestamp":"2026-01-31T12:00:00Z",\
                "communityDid":"did:web:example.com","data":%s}""".formatted(app.id(), AWKWARD));
        assertThat(request.header("content-type")).isEqualTo("application/json");
        Signatures.assertSigned(request, hook.secret());
    }

    @Test
    void keepsItsBytesOverHttpUpToTheLimit() {
        Hook hook = Hook.of(app, receiver);
        String largest = "\"x" + "😀".repeat(65_535) + "y\"";

        for (String data : List.of(AWKWARD, largest, "1.10", "null")) {
            int before = receiver.requests().size();
            publishOverHttp(data).statusCode(202);

            Request request = receiver.await(before + 1).get(before);
            assertThat(request.text()).endsWith("\"data\":" + data + "}");
            Signatures.assertSigned(request, hook.secret());
        }
        publishOverHttp(largest.replace("x", "xx")).statusCode(413).body("code", equalTo("too_large"));
    }

    private ValidatableResponse publishOverHttp(String data) {
        String body = "{\"type\":\"member.joined\",\"audience\":\"%s\",\"data\":%s}".formatted(app.audience(), data);
        return Api.asOperator()
                .body(body.getBytes(UTF_8))
                .post("/api/v1/events")
                .then();
    }
}
