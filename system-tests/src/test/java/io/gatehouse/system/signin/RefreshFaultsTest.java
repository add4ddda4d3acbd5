package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.notNullValue;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test starts with a session whose access token has expired. */
class RefreshFaultsTest {
    private final Stack stack = Stack.shared();
    private final Browser browser = new Browser();
    private final CountDownLatch answerTheRefresh = new CountDownLatch(1);

    @AutoClose
    private final MockServer server = new MockServer();

    @BeforeEach
    void signIn() {
        server.issuer.tokenFields = Map.of("expires_in", 0);
        browser.signIn(server);
        server.issuer.tokenFields = Map.of();
    }

    @Test
    void eachRefreshUsesTheLatestToken() {
        server.issuer.tokenFields = Map.of("expires_in", 0);

        for (int n = 0; n < 4; n++) {
            browser.at(stack.gatewayUrls().get(n % 2)).me().then().statusCode(200);
        }

        assertThat(server.issuer.refreshes).hasValue(4);
    }

    @ParameterizedTest
    @CsvSource({
        "/token, 502",
        "/token, 429",
        "/token, 403",
        MockServer.SERVER_METADATA + ", 500",
        MockServer.DID_DOCUMENT + ", 404"
    })
    void aPassingFaultGives503AndKeepsTheCookie(String path, int status) {
        server.answer(path, Reply.status(status));
        Response answer = browser.me();
        assertRefused(answer, 503, "server_unavailable", "status " + status);
        answer.then().header("Retry-After", notNullValue()).header("Set-Cookie", nullValue());
        browser.request().get("/users/me/sessions").then().statusCode(200);

        server.overrides.clear();

        browser.me().then().statusCode(200);
    }

    @Test
    void aRevokedGrantGives401AndClearsTheCookie() {
        server.issuer.forgetSessions();

        assertRefused(browser.request().get("/api/v1/apps"), 401, "session_ended", "Sign in again");

        assertThat(browser.cookies()).isEmpty();
        Topics.await(
                "auth",
                event -> event.text().contains(server.did())
                        && "revoked".equals(event.json().getString("data.reason")));
    }

    @Test
    void anAccountThatMovedToAnotherIssuerMustSignInAgain() {
        try (MockServer newIssuer = new MockServer()) {
            server.trusted = newIssuer;

            assertRefused(browser.me(), 401, "session_ended", "Sign in again");

            assertThat(newIssuer.requestsTo("/token")).isEmpty();
        }
    }

    @Test
    void aRefreshForAnotherSubjectEndsTheSession() {
        server.issuer.tokenFields = Map.of("sub", "did:web:garden.test");

        assertRefused(browser.me(), 401, "session_ended", "Sign in again");
    }

    @Test
    void theNewTokensAreSavedAfterTheCallerHasGone() throws IOException {
        holdRefreshes();
        try (Socket caller = new Socket(InetAddress.getLoopbackAddress(), stack.port(0))) {
            String request = "GET /users/me HTTP/1.1\r\nHost: gateway\r\nCookie: sid=%s\r\n\r\n"
                    .formatted(browser.cookies().get("sid"));
            caller.getOutputStream().write(request.getBytes(UTF_8));
            awaitRefresh();
            caller.shutdownOutput();
            assertThat(caller.getInputStream().read())
                    .as("the gateway has seen the caller go")
                    .isEqualTo(-1);
        }

        answerTheRefresh.countDown();

        assertThatTheOtherReplicaFindsTheNewTokens();
    }

    @Test
    void theNewTokensAreSavedOnceRedisIsBack() {
        holdRefreshes();
        CompletableFuture<Response> caller = CompletableFuture.supplyAsync(browser::me);
        awaitRefresh();

        int faults = redisFaults();
        try (var outage = stack.freeze("redis")) {
            answerTheRefresh.countDown();
            await().until(() -> redisFaults() > faults);
        }

        caller.join().then().statusCode(200);
        assertThatTheOtherReplicaFindsTheNewTokens();
    }

    @Test
    void aSignOutDuringARefreshLeavesNoSessionAndNoTokens() {
        holdRefreshes();
        CompletableFuture<Response> caller = CompletableFuture.supplyAsync(browser.copy()::me);
        awaitRefresh();
        Browser thief = browser.copy();

        browser.request().post("/logout").then().statusCode(200);
        answerTheRefresh.countDown();

        caller.join().then().statusCode(401);
        thief.me().then().statusCode(401);
        assertThat(server.issuer.revoked).hasSize(1);
    }

    /** The server spends the old token at once, and only its answer waits. */
    private void holdRefreshes() {
        server.overrides.put("/token", request -> server.issuer.answer(request).after(answerTheRefresh));
    }

    private void awaitRefresh() {
        await().until(() -> server.issuer.refreshes.get() == 1);
    }

    private int redisFaults() {
        return stack.log("auth-gateway-1").split("Redis failed a call for a session", -1).length;
    }

    private void assertThatTheOtherReplicaFindsTheNewTokens() {
        browser.at(stack.gatewayUrls().get(1)).me().then().statusCode(200);
        assertThat(server.issuer.refreshes).hasValue(1);
    }
}
