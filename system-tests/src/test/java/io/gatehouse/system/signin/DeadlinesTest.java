package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A gateway with little patience, and sessions that are soon over. */
class DeadlinesTest {
    private static Browser earlier;

    @AutoClose
    private static ExtraService gateway;

    @AutoClose
    private final MockServer server = new MockServer();

    private final Browser browser = new Browser(gateway.url());

    @BeforeAll
    static void deploy() {
        earlier = SignedInUser.alice().browser();
        gateway = Stack.shared()
                .start("auth-gateway", Map.of("GATEHOUSE_ATPROTO_TIMEOUT", "3s", "GATEHOUSE_SESSIONS_LIFETIME", "1s"));
    }

    @Test
    void aSessionIsOlderThanTheProcessThatServesIt() {
        earlier.at(gateway.url()).me().then().statusCode(200).body("handle", equalTo("alice.test"));
    }

    @Test
    void metadataThatNeverComesIsGivenUpOn() {
        server.answer(MockServer.RESOURCE_METADATA, Reply.never());

        assertRefused(browser.login(server.did()), 503, "server_too_slow", server.url());
    }

    @Test
    void soIsMetadataThatStartsAndNeverEnds() {
        server.answer(MockServer.SERVER_METADATA, exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
            new CountDownLatch(1).await();
        });

        assertRefused(browser.login(server.did()), 503, "server_too_slow", "did not finish its answer");
    }

    @Test
    void aSessionEndsWithItsLifetimeWhileTheUsersOthersGoOn() {
        Browser lasting = new Browser().signIn(server);
        browser.signIn(server);

        await().until(() -> browser.me().statusCode() == 401);

        lasting.request().get("/users/me/sessions").then().body("sessions.current", contains(true));
        lasting.signIn(server);
        Topics.await(
                "auth",
                event -> event.text().contains(server.did())
                        && "expired".equals(event.json().getString("data.reason")));
    }
}
