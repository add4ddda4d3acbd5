package io.gatehouse.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.equalTo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.deployment.Release.Partner;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged services as the chart configures them, on a new database. The tests that stop processes come last. */
// Late, so that its starts do not meet those of a stack on the second thread.
@Order(Integer.MAX_VALUE - 3)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProductionTest {

    private static final int IN_PROGRESS = 32;
    private static final String VALUES = """
            database: {url: "%s"}
            kafka:
              bootstrapServers: "%s"
              topicPrefix: %s
              topics: {partitions: 2, replicationFactor: 1}
            catalog:
              eventTypes: [{name: note.created, description: A note was written}]
            settings:
              GATEHOUSE_TRACING_ENDPOINT: "%s"
              GATEHOUSE_TRACING_SAMPLE_RATIO: 1
              GATEHOUSE_SHUTDOWN_DELAY: 0s
              GATEHOUSE_OUTBOUND_ALLOWED_NETWORKS: 127.0.0.1
              GATEHOUSE_OUTBOUND_ALLOW_HTTP: true
            services:
              auth-gateway:
                settings: {GATEHOUSE_MAX_REQUESTS_IN_PROGRESS: %d}
              social-service: {enabled: true}
            """;
    private static final int FIRST = 1;
    private static final int LAST = Integer.MAX_VALUE;

    private final Stack stack = Stack.shared();
    private final String prefix = "production-" + UUID.randomUUID();
    private final Collector collector = new Collector();
    private Release release;
    private List<String> services;

    /** Starts with the others, so that two replicas migrate at once. Its consumer cannot read any record. */
    private ExtraService brokenReplica;

    @BeforeAll
    void install(@TempDir Path folder) throws IOException {
        String values = VALUES.formatted(
                stack.emptyDatabase("production"),
                stack.env("KAFKA_BOOTSTRAP_SERVERS"),
                prefix,
                collector.url(),
                IN_PROGRESS);
        String password = URI.create(stack.env("DATABASE_URL")).getUserInfo().split(":", 2)[1];
        release = new Release(
                folder,
                values,
                Map.of(
                        "GATEHOUSE_SOCIAL_CLIENT_SECRET",
                        UUID.randomUUID().toString(),
                        "GATEHOUSE_DATABASE_PASSWORD",
                        password,
                        "GATEHOUSE_REDIS_URL",
                        stack.env("REDIS_URL") + "/9"));
        Shell.Result job = release.runTopicsJob();
        assertThat(job.status()).as(job.output()).isZero();
        brokenReplica = release.launch(
                "token-service",
                Map.of(
                        "MP_MESSAGING_INCOMING_APPS_GROUP_ID",
                        prefix + ".broken",
                        "MP_MESSAGING_INCOMING_APPS_VALUE_DESERIALIZER",
                        "org.apache.kafka.common.serialization.IntegerDeserializer"));
        services = release.chart().names("Deployment");
        release.start(services);
        brokenReplica.awaitReady();
    }

    @AfterAll
    void uninstall() {
        brokenReplica.terminate();
        release.close();
        collector.close();
    }

    @Test
    @Order(FIRST)
    void livenessCatchesAConsumerThatHasStopped() {
        assertThat(release.probe("token-service", brokenReplica, "livenessProbe"))
                .isEqualTo(200);

        release.warmUp();

        await().until(() -> release.probe("token-service", brokenReplica, "livenessProbe") == 503);
        brokenReplica.close();
    }

    @Test
    void everyProbeOfTheChartPasses() {
        for (String service : services) {
            for (String probe : List.of("startupProbe", "readinessProbe", "livenessProbe")) {
                await(service + " " + probe).until(() -> release.probe(service, release.get(service), probe) == 200);
            }
        }
    }

    @Test
    void theGatewayRoutesToSocialService() {
        await().untilAsserted(() -> release.asOperator()
                .get("/api/v1/communities")
                .then()
                .statusCode(200)
                .body("communities", empty()));
    }

    @Test
    void theJobMadeTheTopicsAndCanRunAgain() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS")))) {
            List<String> topics = admin.listTopics().names().get().stream()
                    .filter(name -> name.startsWith(prefix))
                    .toList();
            assertThat(admin.describeTopics(topics).allTopicNames().get().values())
                    .hasSize(7)
                    .allMatch(topic -> topic.partitions().size() == 2);
        }
        assertThat(release.runTopicsJob().status()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/metrics",
                "/health/live",
                "/q/metrics",
                "/q/health",
                "/internal/check",
                "/internal/re-encryption"
            })
    void thePublicPortServesNothingInternal(String path) {
        release.asOperator().get(path).then().statusCode(404);
    }

    @Test
    void everyLogLineIsJsonThatNamesItsService() throws IOException {
        for (String service : services) {
            List<String> lines = release.get(service).log().lines().toList();
            assertThat(lines).isNotEmpty();
            for (String line : lines) {
                JsonNode entry = new ObjectMapper().readTree(line);
                assertThat(entry.path("service").asText()).as(line).isEqualTo(service);
                assertThat(entry.fieldNames()).toIterable().contains("timestamp", "level", "message");
            }
        }
    }

    @Test
    void aTraceFollowsAChangeThroughTheOutboxAndKafkaToItsDelivery() {
        try (var receiver = new Receiver()) {
            Partner partner = release.partner(receiver, "app.updated");
            String trace = UUID.randomUUID().toString().replace("-", "");

            tracedAs(trace)
                    .body(Map.of("name", "Renamed"))
                    .put("/api/v1/apps/" + partner.app().id())
                    .then()
                    .statusCode(200);

            await().untilAsserted(() -> assertThat(collector.pathTo(trace, "webhook-service: deliver"))
                    .containsExactly(
                            "auth-gateway: PUT",
                            "registry-service: PUT",
                            "registry-service: send " + prefix + ".apps.v1",
                            "webhook-service: process " + prefix + ".apps.v1",
                            "webhook-service: deliver"));
            await().untilAsserted(() -> assertThat(collector.pathTo(trace, "token-service: PUT"))
                    .containsExactly("auth-gateway: PUT", "registry-service: PUT", "token-service: PUT"));
            assertThat(receiver.awaitFirst().header("traceparent")).isNull();
        }
    }

    @Test
    void aTraceFollowsAPublishedEventToItsDelivery() {
        try (var receiver = new Receiver()) {
            Partner partner = release.partner(receiver, "note.created");
            String trace = UUID.randomUUID().toString().replace("-", "");

            tracedAs(trace)
                    .body(partner.event("note.created"))
                    .post("/api/v1/events")
                    .then()
                    .statusCode(202);

            await().untilAsserted(() -> assertThat(collector.pathTo(trace, "webhook-service: deliver"))
                    .containsExactly(
                            "auth-gateway: POST",
                            "auth-gateway: send " + prefix + ".events.v1",
                            "webhook-service: process " + prefix + ".events.v1",
                            "webhook-service: deliver"));
        }
    }

    @Test
    void requestsPastTheBoundAreShedUntilOthersLeave() throws IOException {
        ExtraService gateway = release.get("auth-gateway");
        List<RawRequest> stalled = new ArrayList<>();
        for (int i = 0; i < IN_PROGRESS; i++) {
            stalled.add(new RawRequest(gateway.url(), "POST /oauth/token HTTP/1.1\nContent-Length: 10"));
        }
        awaitInProgress(IN_PROGRESS);

        release.request()
                .get("/api/v1/catalog")
                .then()
                .statusCode(503)
                .header("Retry-After", "1")
                .body("code", equalTo("overloaded"));
        assertThat(release.probe("auth-gateway", gateway, "livenessProbe")).isEqualTo(200);
        assertThat(Metrics.at(gateway.managementUrl()).sum("gatehouse_http_shed_total"))
                .isOne();

        for (RawRequest request : stalled) {
            request.close();
        }
        awaitInProgress(0);
        release.request().get("/api/v1/catalog").then().statusCode(200);
    }

    /** Each answer comes while most of the body is still unsent, and together they declare far more than the heap. */
    @Test
    void bodiesPastTheLimitAreRefusedWithoutBeingRead() throws IOException {
        String chunk = "10000\r\n" + " ".repeat(0x10000) + "\r\n";
        for (int i = 0; i < 60; i++) {
            try (var declared = operatorPosts("/api/v1/events", "Content-Length: 10000000000");
                    var endless = operatorPosts("/api/v1/events", "Transfer-Encoding: chunked")) {
                assertThat(declared.status()).isEqualTo(413);
                assertThat(endless.write(chunk.repeat(32)).status()).isEqualTo(413);
            }
        }
        try (var ownResource = operatorPosts("/logout", "Content-Length: 10000000000")) {
            assertThat(ownResource.status()).isEqualTo(413);
        }
        awaitInProgress(0);
    }

    @Test
    void inputPastEveryOtherSizeLimitIsRefused() throws IOException {
        String event = "{\"type\":\"note.created\",\"audience\":\"public\",\"data\":%s}";
        String app = "{\"name\":\"%s\",\"domain\":\"limits.example.com\",\"other\":%s}";
        String register = "/api/v1/apps/register";
        String deep = "[".repeat(400_000) + "]".repeat(400_000);
        String url = release.get("auth-gateway").url();

        assertThat(post("/api/v1/events", event.formatted('"' + "x".repeat(256 * 1024) + '"')))
                .isEqualTo(413);
        assertThat(post("/api/v1/events", event.formatted(deep))).isEqualTo(400);
        assertThat(post(register, app.formatted("Deep", deep))).isEqualTo(400);
        assertThat(post(register, app.formatted("Long number", "9".repeat(900_000))))
                .isEqualTo(400);
        assertThat(post(register, app.formatted("n".repeat(900_000), 1))).isEqualTo(400);
        assertThat(post(register, app.formatted("Within the limits", 1))).isEqualTo(201);
        try (var path = new RawRequest(url, "GET /" + "p".repeat(5_000) + " HTTP/1.1");
                var header = new RawRequest(url, "GET / HTTP/1.1\nX-Api-Key: " + "k".repeat(21_000))) {
            assertThat(path.status()).isEqualTo(414);
            assertThat(header.status()).isEqualTo(431);
        }
    }

    @Test
    @Order(LAST - 1)
    void afterReEncryptionTheOldKeyCanGo() throws Exception {
        List<String> holders = List.of("token-service", "webhook-service");
        String oldKey = release.secret().get("GATEHOUSE_ENCRYPTION_KEYS");
        String newKey = Release.newSecrets().get("GATEHOUSE_ENCRYPTION_KEYS");
        try (var receiver = new Receiver()) {
            Partner partner = release.partner(receiver, "note.created");
            String signingKeys = release.request().get("/oauth/jwks").asString();

            release.secret().put("GATEHOUSE_ENCRYPTION_KEYS", newKey + "," + oldKey);
            release.start(holders);
            release.warmUp();
            JsonPath report = release.asOperator()
                    .post("/api/v1/admin/encryption-keys/re-encrypt")
                    .jsonPath();
            assertThat(report.getBoolean("done")).isTrue();
            assertThat(report.getList("stores.keyId")).containsOnly(newKey.substring(0, newKey.indexOf(':')));
            assertThat(report.getList("stores.findAll { it.reEncrypted > 0 }.name"))
                    .containsExactlyInAnyOrder("signing_keys.sealed_jwk", "webhooks.secret", "webhooks.headers");

            release.secret().put("GATEHOUSE_ENCRYPTION_KEYS", newKey);
            release.start(holders);
            release.warmUp();
            release.asOperator()
                    .body(partner.event("note.created"))
                    .post("/api/v1/events")
                    .then()
                    .statusCode(202);

            Receiver.Request delivery = receiver.awaitFirst();
            assertThat(delivery.header("X-Tenant")).isEqualTo("7");
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(partner.webhookSecret().getBytes(UTF_8), "HmacSHA256"));
            assertThat(delivery.header("X-Webhook-Signature"))
                    .isEqualTo("sha256=" + HexFormat.of().formatHex(mac.doFinal(delivery.body())));
            assertThat(release.request().get("/oauth/jwks").asString()).isEqualTo(signingKeys);
            release.request()
                    .header("X-Api-Key", partner.app().key())
                    .post("/api/v1/admin/encryption-keys/re-encrypt")
                    .then()
                    .statusCode(403);
        }
    }

    @Test
    @Order(LAST)
    void aReplicaThatIsToldToStopIsNotReadyButFinishesItsRequests() throws IOException {
        ExtraService gateway = release.get("auth-gateway");
        String body = "{\"name\":\"Late\",\"domain\":\"late.example.com\"}";
        try (var request = operatorPosts("/api/v1/apps/register", "Content-Length: " + body.length())) {
            awaitInProgress(1);

            gateway.terminate();

            await().until(() -> release.probe("auth-gateway", gateway, "readinessProbe") == 503);
            assertThat(request.write(body).status()).isEqualTo(201);
        }
    }

    private RequestSpecification tracedAs(String trace) {
        return release.asOperator().header("traceparent", "00-" + trace + "-00f067aa0ba902b7-01");
    }

    /** Not by REST Assured, which would pretty-print the body in case the test fails. */
    private int post(String path, String json) throws IOException {
        try (var request = operatorPosts(path, "Content-Length: " + json.length())) {
            return request.write(json).status();
        }
    }

    private RawRequest operatorPosts(String path, String header) throws IOException {
        return new RawRequest(
                release.get("auth-gateway").url(),
                "POST %s HTTP/1.1\nX-Operator-Key: %s\n%s"
                        .formatted(path, release.secret().get("GATEHOUSE_OPERATOR_KEY"), header));
    }

    private void awaitInProgress(int count) {
        String url = release.get("auth-gateway").managementUrl();
        await().untilAsserted(() ->
                assertThat(Metrics.at(url).sum("gatehouse_http_in_progress")).isEqualTo(count));
    }
}
