package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Hook.Cleanup.class)
class BatchTest {
    private static final String PATH = "/api/v1/events/batch";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    /** As the records' key, it finds this test's events in Kafka. */
    private final String subject = UUID.randomUUID().toString();

    @Test
    void eachEventHasItsOwnResultAndTheAcceptedArriveByteForByte() {
        Hook.of(app, receiver);
        String data = "{\"z\":1.10,  \"e\":1E+40,\"text\":\"😀 \\u00e9 ]}\"}";

        JsonPath answer = expect(
                200,
                publish(
                        event("\"id\":\"" + subject + "\",", data),
                        event("", "1").replace(Hook.TYPE, "no.such.type"),
                        event("", '"' + "x".repeat(256 * 1_024) + '"'),
                        event("\"id\":7,", "1"),
                        "{}",
                        event("", "4.50")));

        assertThat(answer.getList("results.status")).containsExactly(202, 400, 413, 400, 400, 202);
        assertThat(answer.getString("results[0].id")).isEqualTo(subject);
        assertThat(answer.getString("results[1].error")).contains("no.such.type");
        assertThat(answer.getString("results[2].code")).isEqualTo("too_large");
        assertThat(answer.getString("results[3].error")).isEqualTo("id must be text.");
        assertThat(idsInKafka()).containsExactly(subject, answer.getString("results[5].id"));
        assertThat(receiver.await(2))
                .anyMatch(request -> request.text().endsWith("\"data\":" + data + "}"))
                .anyMatch(request -> request.text().endsWith("\"data\":4.50}"));
    }

    @Test
    void aThousandReachKafkaInTheirOrderAndOneMoreIsRefused() {
        assertThat(refused(400, "invalid_request", publish(numbered(1_001))))
                .isEqualTo("events must be a list of 1 to 1000 objects.");

        List<String> ids = expect(200, publish(numbered(1_000))).getList("results.id");

        assertThat(ids).hasSize(1_000).doesNotHaveDuplicates();
        assertThat(idsInKafka()).isEqualTo(ids);
    }

    @Test
    void aRepeatedIdIsDeliveredOnce() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("ordered", true));
        String same = event("\"id\":\"" + subject + "\",", "1");

        expect(200, publish(same, same));
        String last = expect(200, publish(same, event("", "2"))).getString("results[1].id");

        assertThat(Events.idsIn(receiver.await(2))).containsExactly(subject, last);
        assertThat(hook.get("/deliveries").getList("deliveries")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{\"events\":null}",
                "{\"events\":[]}",
                "{\"events\":GOOD}",
                "{\"events\":[GOOD,1]}",
                "{\"events\":[GOOD,[GOOD]]}",
                "{\"events\":[GOOD,{\"data\":1,\"data\":2}]}",
                "{\"events\":[GOOD,{\"audiences\":\"public\"}]}",
                "{\"events\":[GOOD]",
                "{\"events\":[GOOD]} {}"
            })
    void aBodyOfAnotherFormPublishesNothing(String body) {
        expect(400, post(body.replace("GOOD", event("", "1"))));

        assertNothingWasPublished();
    }

    @Test
    void dataMayNestAsDeeplyAsInASingleEvent() {
        assertThat(refused(400, "invalid_json", publish(event("", "[".repeat(65) + "]".repeat(65)))))
                .contains("64 levels");
        assertThat(expect(200, publish(event("", "[".repeat(64) + "]".repeat(64))))
                        .getList("results.status"))
                .containsExactly(202);
    }

    @Test
    void withNoneAcceptedTheCallFailsAsItsFirstEventDid() {
        assertThat(refused(400, "invalid_request", publish(event("", "1").replace(Hook.TYPE, "no.such.type"), "{}")))
                .contains("no.such.type");
    }

    @Test
    void anAppCannotPublishATypeThatIsNotOpenToIt() {
        expect(
                200,
                Api.asOperator()
                        .body(Map.of("scopes", List.of("events.publish")))
                        .patch("/api/v1/admin/apps/" + app.id()));

        refused(
                403,
                "event_type_not_open",
                Api.withKey(app.key())
                        .body("{\"events\":[" + event("", "1") + "]}")
                        .post(PATH));
        assertNothingWasPublished();
    }

    /** An event that had been sent would be ahead of this one. */
    private void assertNothingWasPublished() {
        assertThat(expect(200, publish(event("", "0"))).getList("results.id")).isEqualTo(idsInKafka());
    }

    private List<String> idsInKafka() {
        return Topics.read("events", subject).stream()
                .map(message -> new JsonObject(message.text()).getString("id"))
                .toList();
    }

    /** For no app, so that they cost the stack no deliveries. */
    private String[] numbered(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> event("\"onlyApps\":\"\",", String.valueOf(number)))
                .toArray(String[]::new);
    }

    private String event(String fields, String data) {
        return "{%s\"type\":\"%s\",\"audience\":\"%s\",\"subject\":\"%s\",\"data\":%s}"
                .formatted(fields, Hook.TYPE, app.audience(), subject, data);
    }

    private static Response publish(String... events) {
        return post(Stream.of(events).collect(joining(", ", "{\"events\": [", "]}")));
    }

    private static Response post(String body) {
        return Api.asOperator().body(body.getBytes(UTF_8)).post(PATH);
    }
}
