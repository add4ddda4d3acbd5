package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.testing.LocalStack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each proxy with the configuration that the manual gives. */
@ParameterizedClass
@EnumSource(OwnProxy.class)
class OwnProxyTest {

    @AutoClose
    private static final Receiver UPSTREAM = new Receiver();

    private static int port;
    private static Process running;

    @Parameter
    OwnProxy proxy;

    private final App app = registerApp();
    private final int before = UPSTREAM.requests().size();

    @BeforeParameterizedClassInvocation
    static void start(OwnProxy proxy, @TempDir Path folder) throws IOException {
        port = LocalStack.freePort();
        running = proxy.start(folder, port, UPSTREAM.port());
        await().ignoreExceptions()
                .until(() -> !running.isAlive() || through(anonymous()).statusCode() == 401);
        assertThat(running.isAlive())
                .as(Files.readString(folder.resolve("log")))
                .isTrue();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        running.destroyForcibly().waitFor();
    }

    @Test
    void aKeyOrItsJwtGetsThroughAndTheUpstreamSeesOnlyOurJwt() {
        for (RequestSpecification request :
                List.of(withKey(app.key()), anonymous().auth().oauth2(Keys.jwtOf(app)))) {
            assertThat(through(request.header("X-App-Id", "forged")).statusCode())
                    .isEqualTo(200);

            assertThat(latest().text()).isEqualTo("{}");
            assertThat(latest().headers().get("X-App-Id")).containsExactly(app.id());
            assertThat(latest().headers().values().toString()).doesNotContain(app.key());
            assertThat(claimsOf(latest().header("Authorization")).getString("aud"))
                    .isEqualTo("gatehouse-internal");
        }
    }

    @Test
    void refusalsKeepTheirStatus() {
        assertThat(through(withKey("osc_" + "1".repeat(64))).statusCode()).isEqualTo(401);
        assertThat(through(withKey(app.key()).header("X-Acting-User", UUID.randomUUID()))
                        .statusCode())
                .isEqualTo(403);
        Keys.limit(app, 1, 3_600_000);
        expect(200, Keys.verify(app.key()));
        Response limited = through(withKey(app.key()));

        assertThat(limited.statusCode()).isEqualTo(429);
        assertThat(limited.header("Retry-After")).isNotBlank();
        assertThat(UPSTREAM.requests()).hasSize(before);
    }

    @Test
    void theCallerHasNoSayInWhatItNeeds() {
        String narrow = Keys.add(app, Map.of("scopes", List.of("openid"))).key();

        assertThat(through(withKey(narrow).header("X-Gatehouse-Scope", "openid").queryParam("scope", "openid"))
                        .statusCode())
                .isEqualTo(403);
        assertThat(through(withKey(app.key()).queryParam("scope", "mine").queryParam("page", 2))
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void aPreflightPassesWithNoJwtAndNothingPassesForOne() {
        Map<String, String> preflight = Map.of(
                "Origin", "https://partner.example",
                "Access-Control-Request-Method", "POST",
                "X-Forwarded-Method", "OPTIONS",
                "X-Original-Method", "OPTIONS",
                "X-App-Id", "forged");

        assertThat(through(anonymous().headers(preflight)).statusCode()).isEqualTo(401);
        at(anonymous()).options("/reports/today").then().statusCode(401);
        at(anonymous().headers(preflight)).options("/reports/today").then().statusCode(200);

        assertThat(UPSTREAM.requests()).hasSize(before + 1);
        assertThat(latest().headers()).doesNotContainKeys("Authorization", "X-app-id");
    }

    private static Receiver.Request latest() {
        return UPSTREAM.requests().get(UPSTREAM.requests().size() - 1);
    }

    private static Response through(RequestSpecification request) {
        return at(request).body("{}").post("/reports/today");
    }

    private static RequestSpecification at(RequestSpecification request) {
        return request.baseUri("http://127.0.0.1:" + port);
    }
}
