package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.restassured.path.json.JsonPath;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Which of a CloudEvent's attributes reach a partner. */
@ExtendWith(Hook.Cleanup.class)
class AttributesTest {

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    void theSubjectAndTheTeamsOwnAttributesReachTheReceiverAndTheLog() {
        Hook.of(app, receiver);
        String cursor = Events.endOfLog(app);

        Events.publish(app.id(), Map.of("audience", app.audience(), "excludeApps", app.id()));
        String id = Events.publish(
                app.id(),
                Map.of(
                        "audience",
                        app.audience(),
                        "subject",
                        "note/7",
                        "tenant",
                        "Zürich \"1\"",
                        "excludeapps",
                        "another.app",
                        "tracestate",
                        "a=b"));

        JsonPath body = JsonPath.from(receiver.awaitFirst().text());
        assertThat(body.getMap("$"))
                .containsOnlyKeys("id", "source", "type", "timestamp", "subject", "extensions", "data")
                .containsEntry("id", id)
                .containsEntry("subject", "note/7")
                .containsEntry("extensions", Map.of("tenant", "Zürich \"1\""));
        await().untilAsserted(() -> assertThat(Events.log(app, "cursor=" + cursor)
                        .getList("events.findAll { it.source == '" + Events.SOURCE + "' && it.subject }"))
                .containsExactly(body.getMap("$")));
    }

    @Test
    void aSubjectCanBePublishedOverHttp() {
        Hook.of(app, receiver);
        String event = """
                {"type": "%s", "audience": "%s", "subject": "%s", "data": {"Exclude_App": 1.10}}""";

        refused(
                400,
                "invalid_request",
                asOperator()
                        .body(event.formatted(Hook.TYPE, app.audience(), "a\\nb"))
                        .post("/api/v1/events"));
        expect(
                202,
                asOperator()
                        .body(event.formatted(Hook.TYPE, app.audience(), "note/7"))
                        .post("/api/v1/events"));

        assertThat(receiver.awaitFirst().text()).endsWith("\"subject\":\"note/7\",\"data\":{\"Exclude_App\": 1.10}}");
    }
}
