package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway writes a single event to Kafka itself. */
@ExtendWith(Hook.Cleanup.class)
class PublishRouteTest {
    private static final String PATH = "/api/v1/events";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final Stack stack = Stack.shared();
    private final App app = Api.registerApp();

    @Test
    void concurrentEventsKeepTheirKeysAndThoseOfASubjectItsPartition() {
        String subject = UUID.randomUUID().toString();

        List<String> ids = AtOnce.call(
                80,
                number -> expect(202, publish(stack.url(), number % 2 == 0 ? Map.of("subject", subject) : Map.of()))
                        .getString("id"));

        List<Topics.Message> records = Topics.read("events").stream()
                .filter(message -> subject.equals(message.key()) || ids.contains(message.key()))
                .toList();
        assertThat(records).map(message -> message.json().getString("id")).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(Topics.read("events", subject))
                .hasSize(40)
                .map(message -> message.record().partition())
                .containsOnly(Topics.read("events", subject).get(0).record().partition());
    }

    /** In two partitions, the later copy could be stored first. */
    @Test
    void theCopiesOfAnEventShareAPartition() {
        String id = UUID.randomUUID().toString();

        IntStream.range(0, 20).forEach(copy -> expect(202, publish(stack.url(), Map.of("id", id))));

        assertThat(Topics.read("events", id).stream()
                        .map(message -> message.record().partition())
                        .distinct())
                .hasSize(1);
    }

    /** A gateway of an earlier release passes the call on, so both must answer alike. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{\"data\":1}",
                "{\"data\":1,\"type\":\"member.joined\",\"audiense\":\"public\"}",
                "{\"data\":1,\"data\":2}",
                "{\"data\":1,\"colour\":2,\"type\":7}",
                "{\"data\":"
            })
    void itRefusesAsWebhookServiceDoes(String body) {
        Response here = Api.asOperator().body(body).post(PATH + "?page=1");
        Response there = Api.anonymous()
                .baseUri(stack.urls("GATEHOUSE_WEBHOOK_URLS").get(0))
                .auth()
                .oauth2(operatorJwt())
                .body(body)
                .post(PATH + "?page=1");

        assertThat(expect(400, here).getMap(""))
                .usingRecursiveComparison()
                .ignoringFields("traceId")
                .isEqualTo(expect(400, there).getMap(""));
        assertThat(here.header("X-Ignored-Fields")).contains("page").isEqualTo(there.header("X-Ignored-Fields"));
    }

    @Test
    void itNeedsNoWebhookService() {
        Hook.of(app, receiver);
        Map<String, String> settings =
                Map.of("GATEHOUSE_WEBHOOK_URLS", "http://127.0.0.1:" + stack.port(71), "GATEHOUSE_WARM_UP_LIMIT", "0s");

        try (ExtraService gateway = stack.start("auth-gateway", settings)) {
            String id = expect(202, publish(gateway.url(), Map.of())).getString("id");

            assertThat(Events.idsIn(receiver.await(1))).containsExactly(id);
        }
    }

    /** Its own broker denies it the topic, so an event that arrives has gone through webhook-service. */
    @Test
    void aGatewayThatAclsKeepOffTheTopicPassesEventsOnAndSaysSoOnce(@TempDir Path folder) throws Exception {
        Hook.of(app, receiver);

        try (var broker = new DenyingBroker(folder, stack.env("KAFKA_TOPIC_PREFIX") + ".events.v1");
                ExtraService gateway = stack.start(
                        "auth-gateway",
                        Map.of(
                                "GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS",
                                broker.address(),
                                "GATEHOUSE_WARM_UP_LIMIT",
                                "1h"))) {
            List<String> ids = AtOnce.call(
                    5, number -> expect(202, publish(gateway.url(), Map.of())).getString("id"));

            assertThat(Events.idsIn(receiver.await(5))).containsExactlyInAnyOrderElementsOf(ids);
            assertThat(gateway.log()).containsOnlyOnce("Kafka lets this gateway write no events");
        }
    }

    private Response publish(String gateway, Map<String, String> more) {
        var event =
                new HashMap<String, Object>(Map.of("type", Hook.TYPE, "audience", app.audience(), "data", Map.of()));
        event.putAll(more);
        return Api.asOperator().baseUri(gateway).body(event).post(PATH);
    }

    /** As the gateway gets one. */
    private String operatorJwt() {
        String secret = stack.settingsForAnother("auth-gateway").get("GATEHOUSE_GATEWAY_CLIENT_SECRET");
        return expect(
                        200,
                        given().auth()
                                .preemptive()
                                .basic("auth-gateway", secret)
                                .formParam("grant_type", "urn:ietf:params:oauth:grant-type:token-exchange")
                                .formParam("subject_token_type", "urn:gatehouse:token-type:subject")
                                .formParam("subject_token", "{\"purpose\":\"CORE\",\"role\":\"operator\"}")
                                .post(stack.urls("GATEHOUSE_TOKEN_URLS").get(0) + "/oauth/token"))
                .getString("access_token");
    }
}
