package io.gatehouse.system.warmup;

import static io.gatehouse.system.support.Answers.expect;
import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpTest {
    private static final String LIMIT = "GATEHOUSE_WARM_UP_LIMIT";

    private final Stack stack = Stack.shared();
    private final String nobody = "http://127.0.0.1:" + stack.port(71);

    /** With no limit to speak of, it is ready only if every rehearsal has succeeded. */
    @ParameterizedTest
    @CsvSource({
        "registry-service, registry, apps audit_log outbox",
        "token-service, token, apps api_keys audit_log outbox",
        "webhook-service, webhook, events inbox pending_deliveries outbox"
    })
    void everyRehearsalSucceedsAndLeavesNoRowAndNoRecord(String service, String schema, String tables)
            throws Exception {
        String database = "test_warm_" + schema;
        String prefix = "warm-" + UUID.randomUUID();
        Map<String, String> settings = Map.of(
                LIMIT,
                "1h",
                "GATEHOUSE_DATABASE_URL",
                stack.emptyDatabase(database),
                "GATEHOUSE_KAFKA_TOPIC_PREFIX",
                prefix);
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS")))) {
            List<NewTopic> topics = List.of("apps", "tokens", "events").stream()
                    .map(name -> new NewTopic(prefix + "." + name + ".v1", 1, (short) 1))
                    .toList();
            admin.createTopics(topics).all().get();

            try (ExtraService replica = stack.start(service, settings)) {
                assertThat(replica.log()).contains("Warmed up in");
            }

            for (String table : tables.split(" ", -1)) {
                assertThat(rowsIn(database, schema + "." + table)).as(table).isZero();
            }
            for (var topic : topics) {
                assertThat(Topics.read(topic.name())).isEmpty();
            }
        }
    }

    @Test
    void aGatewayWarmsUpThroughTheServicesBehindIt() {
        try (ExtraService gateway = stack.start("auth-gateway", Map.of(LIMIT, "1h"))) {
            assertThat(gateway.log()).contains("Warmed up in");
            assertThat(given().get(gateway.internalUrl() + "/internal/ping").asString())
                    .isEqualTo("pong");
        }
    }

    @Test
    void aReplicaIsNotReadyWhileARehearsalCannotBeDone() {
        try (ExtraService gateway =
                ExtraService.launch(stack, "auth-gateway", Map.of(LIMIT, "1h", "GATEHOUSE_WEBHOOK_URLS", nobody))) {
            await().atMost(Duration.ofMinutes(3))
                    .ignoreExceptions()
                    .untilAsserted(() -> assertThat(expect(503, given().get(gateway.managementUrl() + "/health/ready"))
                                    .getList("checks.findAll { it.status == 'DOWN' }.name"))
                            .containsExactly("The warm-up is over"));
        }
    }

    @Test
    void pastTheLimitItServesAndSaysWhatIsLeft() {
        try (ExtraService gateway =
                stack.start("auth-gateway", Map.of(LIMIT, "1s", "GATEHOUSE_WEBHOOK_URLS", nobody))) {
            assertThat(gateway.log())
                    .containsPattern("Serving before the warm-up is done.*a request to webhook-service");
            await().untilAsserted(() ->
                    expect(200, Api.asOperator().baseUri(gateway.url()).get("/api/v1/catalog")));
        }
    }

    /** A JVM that cannot use its archive starts without it, so only its memory tells. */
    @ParameterizedTest
    @EnabledOnOs(OS.LINUX)
    @ValueSource(strings = {"auth-gateway", "registry-service", "social-service", "token-service", "webhook-service"})
    void theLauncherStartsEveryReplicaFromItsBuildsArchive(String service) throws IOException {
        for (String replica : List.of(service + "-1", service + "-2")) {
            assertThat(Files.readString(Path.of("/proc/" + stack.pid(replica) + "/maps")))
                    .containsPattern("/gatehouse/classes/" + service + "/[^/]+/classes\\.(jsa|aot)");
        }
    }

    private long rowsIn(String database, String table) throws SQLException {
        try (Connection connection = stack.dataSource(database).getConnection();
                Statement sql = connection.createStatement();
                ResultSet count = sql.executeQuery("SELECT count(*) FROM " + table)) {
            count.next();
            return count.getLong(1);
        }
    }
}
