package io.gatehouse.system.launcher;

import static io.restassured.RestAssured.given;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.http.ContentType;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

class StoresTest {

    private final Stack stack = Stack.shared();

    @Test
    void postgresIsDurableAndNeedsItsPassword() {
        assertThat(Database.sql("SELECT current_setting('fsync') AS fsync")).containsExactly(Map.of("fsync", "on"));

        String url = "jdbc:postgresql://127.0.0.1:"
                + URI.create(stack.env("DATABASE_URL")).getPort() + "/gatehouse";
        assertThatThrownBy(() -> DriverManager.getConnection(url, "gatehouse", "wrong"))
                .hasMessageContaining("password authentication failed");
    }

    @Test
    void redisNeedsItsPassword() {
        try (Jedis known = stack.redis();
                Jedis stranger = new Jedis(
                        "127.0.0.1", URI.create(stack.env("REDIS_URL")).getPort())) {
            assertThat(known.ping()).isEqualTo("PONG");
            assertThatThrownBy(stranger::ping).hasMessageContaining("NOAUTH");
        }
    }

    @Test
    void kafkaHasTheSevenTopics() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS")))) {
            assertThat(admin.listTopics().names().get())
                    .contains(
                            "gatehouse.events.v1",
                            "gatehouse.apps.v1",
                            "gatehouse.tokens.v1",
                            "gatehouse.auth.v1",
                            "gatehouse.deliveries.v1",
                            "gatehouse.erasures.v1",
                            "gatehouse.dead-letters.v1");
        }
    }

    @Test
    void kafkaCreatesOtherTopicsOnFirstUse() {
        String topic = "scratch." + UUID.randomUUID();

        Topics.publish(topic, "key", "value".getBytes(UTF_8), Map.of());

        assertThat(Topics.await(topic, message -> message.key().equals("key")).text())
                .isEqualTo("value");
    }

    @ParameterizedTest
    @ValueSource(strings = {"alice", "bob"})
    void pdsAccountSignsInAndIsInTheDirectory(String name) {
        String did = given().contentType(ContentType.JSON)
                .body(Map.of("identifier", name + ".test", "password", name + "-pass"))
                .post(stack.env("PDS_URL") + "/xrpc/com.atproto.server.createSession")
                .then()
                .statusCode(200)
                .extract()
                .path("did");

        given().get(stack.env("PLC_URL") + "/{did}", did)
                .then()
                .body("alsoKnownAs[0]", equalTo("at://" + name + ".test"))
                .body("service[0].serviceEndpoint", equalTo(stack.env("PDS_URL")));
    }

    @Test
    void pdsPublishesThePermissionSet() {
        given().queryParam("repo", "schemas.test")
                .queryParam("collection", "com.atproto.lexicon.schema")
                .queryParam("rkey", "community.opensocial.authBasic")
                .get(stack.env("PDS_URL") + "/xrpc/com.atproto.repo.getRecord")
                .then()
                .body("value.defs.main.type", equalTo("permission-set"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"env", "secrets", "settings/token-service-1.env", "settings/redis.conf"})
    void onlyTheOwnerCanReadSecrets(String file) throws Exception {
        assertThat(Files.getPosixFilePermissions(stack.folder().resolve(file)))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
}
