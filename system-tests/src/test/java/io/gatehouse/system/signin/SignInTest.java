package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.restassured.RestAssured.given;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.http.ContentType;
import io.restassured.http.Cookie;
import io.restassured.response.Response;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The loopback client, against the reference PDS. */
class SignInTest {
    private final Stack stack = Stack.shared();
    private final PdsAccount alice = PdsAccount.named("alice");
    private final Browser browser = new Browser();

    @Test
    void aHandleSignsInAndGetsASession() {
        String successes = "gatehouse_signins_total{outcome=\"success\",step=\"callback\"}";
        double before = Metrics.total(successes);

        Response callback = browser.attempt("alice.test", alice);

        callback.then().statusCode(302).header("Location", "/");
        Cookie sid = callback.detailedCookie("sid");
        assertThat(sid.isHttpOnly()).isTrue();
        assertThat(sid.getSameSite()).isEqualTo("Lax");
        assertThat(sid.getMaxAge()).isEqualTo(Duration.ofDays(7).toSeconds());
        assertThat(callback.detailedCookie("csrf-token").isHttpOnly()).isFalse();
        assertThat(browser.cookies()).containsOnlyKeys("sid", "csrf-token");
        browser.me().then().statusCode(200).body("did", equalTo(alice.did())).body("handle", equalTo("alice.test"));
        assertThat(Metrics.total(successes)).isEqualTo(before + 1);
    }

    @Test
    void aDidAServerOrAPastedLinkSignsInTheSameUser() {
        String id = browser.signIn(alice).me().path("id");

        for (String input :
                List.of(alice.pds() + "/", " \u202a@Alice.TEST\u202c ", "https://bsky.app/profile/alice.test")) {
            new Browser()
                    .signIn(input, alice)
                    .me()
                    .then()
                    .body("id", equalTo(id))
                    .body("handle", equalTo("alice.test"));
        }
        assertThat(UUID.fromString(id).version()).isEqualTo(5);
    }

    @Test
    void aFormIsRedirectedAndAnyReplicaFinishesTheSignIn() {
        String page = browser.withoutCsrfToken()
                .contentType(ContentType.URLENC.withCharset(UTF_8))
                .formParams("input", "alice.test", "returnTo", "/apps?tab=clés")
                .post("/login")
                .then()
                .statusCode(303)
                .extract()
                .header("Location");

        browser.at(stack.gatewayUrls().get(1))
                .visit(alice.approve(page))
                .then()
                .header("Location", "/apps?tab=cl%C3%A9s");
        browser.me().then().statusCode(200);
    }

    @Test
    void twoTabsCanSignInAtOnceAndEachSignInHasANewId() {
        String first = browser.start("alice.test");
        String second = browser.start("alice.test");

        browser.visit(alice.approve(first)).then().statusCode(302);
        Browser earlier = browser.copy();
        browser.visit(alice.approve(second)).then().statusCode(302);

        assertThat(browser.cookies().get("sid")).isNotEqualTo(earlier.cookies().get("sid"));
        browser.me().then().statusCode(200);
        assertRefused(earlier.me(), 401, "session_ended", "Sign in again");
    }

    @Test
    void aDenialGoesHomeWithoutASession() {
        browser.visit(alice.deny(browser.start("alice.test")))
                .then()
                .statusCode(302)
                .header("Location", "/?error=access_denied");

        assertRefused(browser.me(), 401, "not_signed_in", "signed in");
    }

    @Test
    void theForumPathsServeTheSameFlow() {
        browser.request().get("/api/auth/session").then().statusCode(401).body(equalTo("{\"authenticated\":false}"));
        String page = browser.request()
                .get("/api/auth/login?handle=alice.test")
                .then()
                .statusCode(302)
                .extract()
                .header("Location");
        String callback = alice.approve(page);
        assertThat(callback).startsWith(stack.url() + "/api/auth/callback?");
        browser.visit(callback).then().statusCode(302);

        assertThat(browser.request().get("/api/auth/session").jsonPath().getMap(""))
                .isEqualTo(
                        Map.of("authenticated", true, "did", alice.did(), "sub", alice.did(), "handle", "alice.test"));
        Browser thief = browser.copy();
        browser.request()
                .get("/api/auth/logout?redirect=/goodbye")
                .then()
                .statusCode(302)
                .header("Location", "/goodbye");
        thief.request().get("/api/auth/session").then().statusCode(401);
    }

    @Test
    void theUserFollowsTheirProfileAndHandle() {
        PdsAccount account = PdsAccount.create();
        String id = browser.signIn(account)
                .me()
                .then()
                .body("displayName", nullValue())
                .extract()
                .path("id");
        assertThat(Topics.await("auth", id, "user.created").json().getString("audience"))
                .isEqualTo("user:" + id);

        String renamed = PdsAccount.newHandle();
        account.call("identity.updateHandle", Map.of("handle", renamed));
        byte[] image = Base64.getDecoder()
                .decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==");
        Object blob = account.withPassword()
                .contentType("image/png")
                .body(image)
                .post("/xrpc/com.atproto.repo.uploadBlob")
                .path("blob");
        account.call(
                "repo.putRecord",
                Map.of(
                        "repo",
                        account.did(),
                        "collection",
                        "app.bsky.actor.profile",
                        "rkey",
                        "self",
                        "record",
                        Map.of("displayName", "羊歯 <b>🌿", "avatar", blob)));
        Database.sql("UPDATE gateway.users SET checked_at = now() - interval '2 hours' WHERE id = ?::uuid", id);

        await().untilAsserted(() ->
                browser.me().then().body("handle", equalTo(renamed)).body("displayName", equalTo("羊歯 <b>🌿")));
        assertThat(given().urlEncodingEnabled(false)
                        .get(browser.me().<String>path("avatar"))
                        .asByteArray())
                .isEqualTo(image);
        assertThat(Topics.await("auth", id, "user.updated").json().getMap("data"))
                .containsAllEntriesOf(Map.of("id", id, "handle", renamed, "version", 2));
    }

    @Test
    void aBodyIsTakenAsPeopleSendIt() {
        String json = "{\"input\": \"alice.test\"}";

        browser.request()
                .contentType(ContentType.URLENC)
                .body(json)
                .post("/login")
                .then()
                .statusCode(200);
        browser.request()
                .noContentType()
                .body(("\uFEFF" + json + "\r\n").getBytes(UTF_8))
                .post("/login")
                .then()
                .statusCode(200);
        assertRefused(browser.request().post("/login"), 400, "invalid_request", "input is required");
        assertRefused(
                browser.request().body("{\"input\": 7}").post("/login"), 400, "invalid_request", "input must be text");
        assertRefused(browser.request().body("{\"input\"").post("/login"), 400, "invalid_json", "not valid JSON");
        assertRefused(
                browser.request()
                        .contentType(ContentType.URLENC)
                        .body("input=%zz")
                        .post("/login"),
                400,
                "invalid_form",
                "percent");
        assertRefused(browser.login("a".repeat(1_100_000)), 413, "too_large", "limit");
    }

    @ParameterizedTest
    @CsvSource({
        "alice, invalid_request, whole handle",
        "nobody.test, handle_not_found, nobody.test",
        "alice.onion, handle_not_found, reserved",
        "handle.invalid, handle_not_found, reserved",
        "did:key:z6Mk, unsupported_did_method, did:plc and did:web",
        "did:plc:short, invalid_did, 24 characters",
        "did:plc:aaaaaaaaaaaaaaaaaaaaaaaa, did_not_found, has no document",
        "https://nowhere.test, host_not_found, nowhere.test"
    })
    void anAccountThatCannotBeFoundIsNamed(String input, String code, String cause) {
        assertRefused(browser.login(input), 400, code, cause);
    }
}
