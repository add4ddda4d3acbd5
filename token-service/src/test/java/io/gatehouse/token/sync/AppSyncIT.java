package io.gatehouse.token.sync;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.quarkus.test.junit.QuarkusTest;
import io.restassured.http.ContentType;
import io.restassured.specification.RequestSpecification;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The registry's changes arrive twice, by a call and by Kafka, in any order, and either may be lost. */
@QuarkusTest
class AppSyncIT {

    private final String app = "app." + UUID.randomUUID();
    private String key;

    @BeforeEach
    void issueTheFirstKey() {
        key = asRegistry()
                .body("{\"app\": " + snapshot(1, 1, "active") + ", \"cause\": {\"actor\": \"test\"}}")
                .post("/internal/apps/{id}/first-key", app)
                .then()
                .statusCode(200)
                .extract()
                .path("apiKey");
        assertThat(keyWorks()).isTrue();
    }

    @Test
    void aLateChangeDoesNotUndoANewerOne() {
        tell(snapshot(3, 1, "paused"));

        tell(snapshot(2, 1, "active"));
        assertThat(keyWorks()).isFalse();

        tell(snapshot(4, 1, "active"));
        assertThat(keyWorks()).isTrue();
    }

    @Test
    void aRevocationThatWasMissedStillEndsTheKeysOfItsTime() {
        tell(snapshot(3, 2, "active"));

        assertThat(keyWorks()).isFalse();
    }

    @Test
    void aRevocationArrivesByKafkaAloneEvenBehindARecordThatCannotBeRead() {
        String topic = setting("gatehouse.kafka.topic-prefix") + ".apps.v1";
        Map<String, Object> kafka = Map.of("bootstrap.servers", setting("gatehouse.kafka.bootstrap-servers"));
        try (var producer = new KafkaProducer<>(kafka, new StringSerializer(), new StringSerializer())) {
            var unused = producer.send(new ProducerRecord<>(topic, app, "not JSON"));
            unused = producer.send(new ProducerRecord<>(
                    topic, app, "{\"type\": \"app.updated\", \"data\": " + snapshot(2, 2, "revoked") + "}"));
        }

        await().atMost(Duration.ofSeconds(45))
                .pollInSameThread()
                .untilAsserted(() -> assertThat(keyWorks()).isFalse());
    }

    @Test
    void onlyTheRegistryMayTellOfAChange() {
        as("auth-gateway", "gatehouse.gateway-client-secret")
                .body(snapshot(2, 2, "revoked"))
                .put("/internal/apps/{id}", app)
                .then()
                .statusCode(403);

        assertThat(keyWorks()).isTrue();
    }

    private String snapshot(int version, int keyEpoch, String status) {
        return """
                {"appId": "%s", "version": %d, "keyEpoch": %d, "name": "Synced", "status": "%s",
                 "scopes": [], "capabilities": [], "createdAt": "2030-01-01T00:00:00Z"}""".formatted(app, version, keyEpoch, status);
    }

    private void tell(String snapshot) {
        asRegistry().body(snapshot).put("/internal/apps/{id}", app).then().statusCode(204);
    }

    private boolean keyWorks() {
        return given().auth()
                .preemptive()
                .basic("local", setting("gatehouse.clients.local.secret"))
                .formParam("token", key)
                .post("/oauth/introspect")
                .then()
                .statusCode(200)
                .extract()
                .path("active");
    }

    private static RequestSpecification asRegistry() {
        return as("registry-service", "gatehouse.registry-client-secret");
    }

    private static RequestSpecification as(String client, String secretSetting) {
        String jwt = given().auth()
                .preemptive()
                .basic(client, setting(secretSetting))
                .formParam("grant_type", "client_credentials")
                .post("/oauth/token")
                .then()
                .statusCode(200)
                .extract()
                .path("access_token");
        return given().auth().oauth2(jwt).contentType(ContentType.JSON);
    }

    private static String setting(String name) {
        return ConfigProvider.getConfig().getValue(name, String.class);
    }
}
