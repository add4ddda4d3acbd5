package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.notNullValue;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

class SessionsTest {
    private final Stack stack = Stack.shared();

    @Test
    void aUserListsTheirDevicesAndSignsOutOfOneOrAll() {
        PdsAccount account = PdsAccount.create();
        Browser phone = new Browser();
        URI callback = URI.create(account.approve(phone.start(account.handle())));
        phone.request()
                .urlEncodingEnabled(false)
                .headers("User-Agent", "Phone/1", "X-Forwarded-For", "203.0.113.9")
                .get(callback.getPath() + "?" + callback.getRawQuery());
        Browser tablet = new Browser().signIn(account);
        Browser laptop = new Browser(stack.gatewayUrls().get(1)).signIn(account);
        String user = laptop.me().path("id");

        Response firstPage = laptop.request().get("/users/me/sessions?limit=2");
        firstPage.then().body("sessions.current", contains(true, false));
        String phoneId = laptop.request()
                .queryParam("cursor", firstPage.<String>path("cursor"))
                .get("/users/me/sessions")
                .then()
                .body("sessions.userAgent", contains("Phone/1"))
                .body("sessions.address", contains("127.0.0.1"))
                .body("cursor", nullValue())
                .extract()
                .path("sessions[0].id");

        assertRefused(
                SignedInUser.bob().request().delete("/users/me/sessions/" + phoneId),
                404,
                "session_not_found",
                "no such");
        laptop.request().delete("/users/me/sessions/" + phoneId).then().statusCode(200);
        assertRefused(phone.me(), 401, "session_ended", "Sign in again");
        assertThat(phone.cookies()).isEmpty();
        tablet.me().then().statusCode(200);

        laptop.request().delete("/users/me/sessions").then().statusCode(200).body("success", equalTo(true));
        assertThat(laptop.cookies()).isEmpty();
        tablet.me().then().statusCode(401);
        await().untilAsserted(() -> assertThat(Topics.read("auth", user))
                .extracting(event -> event.json().getString("type"))
                .containsExactly(
                        "user.created",
                        "session.started",
                        "session.started",
                        "session.started",
                        "session.ended",
                        "session.ended",
                        "session.ended"));
        assertThat(Topics.await("auth", user, "session.ended").json().getMap("data"))
                .containsAllEntriesOf(Map.of("sessionId", phoneId, "did", account.did(), "reason", "signed_out"));
    }

    @Test
    void firstSignInsAtTheSameTimeMakeOneUser() {
        try (MockServer server = new MockServer()) {
            List<Browser> devices = IntStream.range(0, 6)
                    .mapToObj(n -> new Browser(stack.gatewayUrls().get(n % 2)))
                    .toList();
            List<String> callbacks = devices.stream()
                    .map(device -> server.approve(device.start(server.did())))
                    .toList();

            List<Response> answers = AtOnce.call(6, n -> devices.get(n).visit(callbacks.get(n)));

            assertThat(answers).extracting(Response::statusCode).containsOnly(302);
            String user = devices.get(0).me().path("id");
            await().untilAsserted(() -> assertThat(Topics.read("auth", user))
                    .extracting(event -> event.json().getString("type"))
                    .hasSize(7)
                    .containsOnlyOnce("user.created"));
        }
    }

    @Test
    void afterASignOutThePdsRefusesTheToken() {
        SignedInUser user = SignedInUser.newcomer();
        Browser restored = user.browser().copy();
        TeamService service = new TeamService();
        String token = TeamService.tokenFor(user.browser());
        service.join(token, user.did()).then().statusCode(200);

        try (Jedis redis = stack.redis()) {
            Map<String, String> backup = redis.hgetAll(keyOf(user.id()));
            user.request().post("/logout").then().statusCode(200).body(equalTo("{\"success\":true}"));
            assertThat(redis.exists(keyOf(user.id()))).isFalse();
            redis.hset(keyOf(user.id()), backup);
        }

        // The gateway has the session back, so only the PDS can refuse it now.
        restored.me().then().statusCode(200);
        assertRefused(service.join(token, user.did()), 401, "sign_in_required", "sign in again");
        restored.me().then().statusCode(401);
    }

    @Test
    void aSignOutHoldsEvenIfThePdsFails() {
        try (MockServer server = new MockServer()) {
            Browser browser = new Browser().signIn(server);
            Browser thief = browser.copy();
            server.answer("/revoke", Reply.status(500));

            browser.request().post("/logout").then().statusCode(200);

            assertThat(server.requestsTo("/revoke")).hasSize(1);
            assertThat(browser.cookies()).isEmpty();
            thief.me().then().statusCode(401);
        }
    }

    @Test
    void noSecretCanBeReadFromRedisKafkaOrTheLogs() {
        try (MockServer server = new MockServer();
                Jedis redis = stack.redis()) {
            Browser browser = new Browser().signIn(server);
            String user = browser.me().path("id");
            String stored = redis.hgetAll(keyOf(user)).toString();
            assertThat(stored).matches("\\{\\p{XDigit}{64}=local:[\\w-]+}");
            assertThat(redis.ttl(keyOf(user))).isPositive();
            Topics.await("auth", user, "session.started");

            String events =
                    Topics.read("auth", user).stream().map(Topics.Message::text).collect(Collectors.joining());
            assertThat(stored + events + stack.log("auth-gateway-1"))
                    .doesNotContain(
                            "mock-",
                            browser.cookies().get("csrf-token"),
                            browser.cookies().get("sid").substring(user.length() + 1));
        }
    }

    @Test
    void whileRedisIsAwayTheCookieIsKept() {
        SignedInUser user = SignedInUser.alice();

        try (var outage = stack.freeze("redis")) {
            Response answer = user.request().get("/api/v1/apps");
            assertRefused(answer, 503, "unavailable", "Redis");
            answer.then().header("Retry-After", notNullValue()).header("Set-Cookie", nullValue());
        }

        user.request().get("/users/me").then().statusCode(200);
    }

    private static String keyOf(String user) {
        return "gatehouse:sessions:{" + user + "}";
    }
}
