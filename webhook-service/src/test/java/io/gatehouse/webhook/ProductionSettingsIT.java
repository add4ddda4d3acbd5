package io.gatehouse.webhook;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.TokenSubject;
import io.gatehouse.testing.LocalStack;
import io.gatehouse.webhook.apps.AppCopies;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.http.ContentType;
import io.restassured.response.ValidatableResponse;
import io.restassured.specification.RequestSpecification;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The service as it is deployed: the tests' application.properties takes back what the local stack allows. */
@QuarkusTest
class ProductionSettingsIT {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @Inject
    StubResolver resolver;

    @Inject
    AppCopies apps;

    private final AppId app = new AppId("app-" + UUID.randomUUID());
    private final String host = app + ".example";
    private String token;

    @AutoClose
    private ServerSocketChannel listener;

    @BeforeEach
    void startWithAnAppAndAListener() throws IOException {
        apps.put(
                        new AppSnapshot(
                                app,
                                1,
                                0,
                                "Test",
                                null,
                                AppStatus.ACTIVE,
                                null,
                                List.of(),
                                List.of(),
                                null,
                                Instant.now(),
                                null),
                        null)
                .await()
                .atMost(Duration.ofSeconds(30));
        token = operatorToken();
        listener = ServerSocketChannel.open().bind(new InetSocketAddress(LOOPBACK, 0));
        listener.configureBlocking(false);
    }

    @Test
    void aLoopbackTargetOrPlainHttpIsRefusedAtCreationAndOnAChange() {
        String existing = create("https://" + host).statusCode(201).extract().path("webhook.id");
        resolver.point(host, LOOPBACK);

        for (String target : List.of("127.0.0.1", "[::ffff:127.0.0.1]", host)) {
            create("https://" + target).statusCode(400).body("error", containsString("not on the public internet"));
        }
        create("http://" + host).statusCode(400).body("error", containsString("must use https"));
        asOperator()
                .body(Map.of("url", "https://127.0.0.1:" + port()))
                .put("/api/v1/webhooks/{id}", existing)
                .then()
                .statusCode(400);
    }

    @Test
    void aNameThatTurnsToLoopbackIsRefusedAtSendTime() throws IOException {
        // Creating a webhook opens no connection, so this address is only ever compared.
        resolver.point(host, InetAddress.getByAddress(new byte[] {11, 0, 0, 0}));
        String id = create("https://" + host).statusCode(201).extract().path("webhook.id");
        resolver.point(host, LOOPBACK);

        asOperator()
                .post("/api/v1/webhooks/{id}/test", id)
                .then()
                .statusCode(200)
                .body("attempt.errorKind", equalTo("forbidden_address"));

        assertThat(listener.accept()).isNull();
    }

    @Test
    void aNameThatFailsToResolveIsRetriedAndLookedUpAgain() {
        String id = create("https://" + host).statusCode(201).extract().path("webhook.id");
        asOperator()
                .body(Map.of("type", "member.joined", "audience", "app:" + app, "data", 1))
                .post("/api/v1/events")
                .then()
                .statusCode(202);

        assertThat(awaitErrors(id, errors -> errors.size() >= 2)).containsOnly("dns");
        resolver.point(host, LOOPBACK);
        awaitErrors(id, errors -> errors.contains("forbidden_address"));
    }

    @Test
    void mailIsOffUntilAServerIsSet() {
        String addresses = "/api/v1/apps/" + app + "/alert-addresses";

        asOperator().get(addresses).then().statusCode(200).body("mailEnabled", equalTo(false));
        asOperator()
                .body(Map.of("address", "ops@example.com"))
                .post(addresses)
                .then()
                .statusCode(409)
                .body("code", equalTo("mail_not_configured"));
    }

    private List<String> awaitErrors(String webhookId, Predicate<List<String>> wanted) {
        return await().atMost(Duration.ofSeconds(60))
                .pollInSameThread()
                .until(
                        () -> {
                            String path = "/api/v1/webhooks/" + webhookId + "/deliveries";
                            String delivery = asOperator().get(path).path("deliveries[0]?.deliveryId");
                            return delivery == null
                                    ? List.<String>of()
                                    : asOperator()
                                            .get(path + "/" + delivery)
                                            .jsonPath()
                                            .<String>getList("attempts.errorKind");
                        },
                        wanted);
    }

    private ValidatableResponse create(String origin) {
        return asOperator()
                .body(Map.of(
                        "url",
                        origin + ":" + port(),
                        "events",
                        List.of("member.joined"),
                        "retryPolicy",
                        Map.of("maxAttempts", 50, "backoffMs", 100, "maxBackoffMs", 1_000)))
                .post("/api/v1/webhooks?appId=" + app)
                .then();
    }

    private int port() {
        return listener.socket().getLocalPort();
    }

    private RequestSpecification asOperator() {
        return given().header("Authorization", "Bearer " + token).contentType(ContentType.JSON);
    }

    /** From the stack's token-service, as its gateway would ask. */
    private static String operatorToken() {
        var stack = new LocalStack(LocalStack.configuredFolder());
        return given().formParams(Map.of(
                        "client_id", "auth-gateway",
                        "client_secret",
                                stack.settingsForAnother("auth-gateway").get("GATEHOUSE_GATEWAY_CLIENT_SECRET"),
                        "grant_type", "urn:ietf:params:oauth:grant-type:token-exchange",
                        "subject_token_type", TokenSubject.TYPE,
                        "subject_token", "{\"purpose\":\"CORE\",\"role\":\"operator\"}"))
                .post(stack.env("GATEHOUSE_TOKEN_URLS").split(",", -1)[0] + "/oauth/token")
                .then()
                .statusCode(200)
                .extract()
                .path("access_token");
    }
}
