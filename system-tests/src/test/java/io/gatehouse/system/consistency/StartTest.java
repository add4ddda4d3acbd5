package io.gatehouse.system.consistency;

import static io.gatehouse.system.support.Answers.expect;
import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;

/** A registry of this test's own, on stores that are not as it left them. */
class StartTest {
    private final Stack stack = Stack.shared();

    @Test
    void aServiceStartsOnTheSchemaOfALaterReleaseAndOneMissingTopicHoldsUpNoOther() throws Exception {
        String prefix = "start-" + UUID.randomUUID();
        Map<String, String> settings = Map.of(
                "GATEHOUSE_DATABASE_URL", stack.emptyDatabase("test_rollback"), "GATEHOUSE_KAFKA_TOPIC_PREFIX", prefix);
        stack.start("registry-service", settings).close();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS")));
                Connection database = stack.dataSource("test_rollback").getConnection();
                Statement sql = database.createStatement()) {
            // The local broker makes a missing topic when it is asked for, unless its name collides with another.
            admin.createTopics(List.of(new NewTopic(prefix + "_auth_v1", 1, (short) 1)))
                    .all()
                    .get();
            sql.execute("""
        INSERT INTO registry.flyway_schema_history
            (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success)
        VALUES (101, '0.99', 'shared', 'SQL', 'V0.99__shared.sql', 1, 'test', 1, true),
            (102, '99', 'own', 'SQL', 'V99__own.sql', 1, 'test', 1, true)""");
            sql.execute("""
        INSERT INTO registry.outbox (topic, record_key, event) VALUES
            ('AUTH', 'no such topic', '{}'), ('OF_A_LATER_RELEASE', 'unknown', '{}'),
            ('APPS', 'too large', repeat('x', 2000000)::bytea), ('APPS', 'behind them', '{}')""");

            try (ExtraService registry = stack.start("registry-service", settings)) {
                Topics.await(prefix + ".apps.v1", message -> message.key().equals("behind them"));
                assertThat(Topics.await(prefix + ".dead-letters.v1", any -> true)
                                .header("gatehouse-reason"))
                        .contains("larger than Kafka takes");
                await().until(() -> registry.log().contains("Relaying the outbox to " + prefix + ".auth.v1 failed"));

                admin.deleteTopics(List.of(prefix + "_auth_v1")).all().get();
                Topics.await(prefix + ".auth.v1", message -> message.key().equals("no such topic"));
            }
        }
    }

    /** Flyway has settings of its own, so it connects. */
    @Test
    void aReplicaWhosePoolsHaveNeverWorkedIsNotReady() {
        Map<String, String> settings = Map.of(
                "QUARKUS_DATASOURCE_REACTIVE_POSTGRESQL_SSL_MODE",
                "require",
                "GATEHOUSE_REDIS_URL",
                "redis://127.0.0.1:" + stack.port(71));
        try (ExtraService gateway = ExtraService.launch(stack, "auth-gateway", settings)) {
            await().ignoreExceptions()
                    .until(() -> given().get(gateway.managementUrl() + "/health/live")
                                    .statusCode()
                            == 200);

            JsonPath readiness = expect(503, given().get(gateway.managementUrl() + "/health/ready"));
            assertThat(readiness.getList("checks.findAll { it.status == 'DOWN' }.name"))
                    .containsExactlyInAnyOrder(
                            "The database has answered", "Redis has taken a write", "The warm-up is over");
        }
    }
}
