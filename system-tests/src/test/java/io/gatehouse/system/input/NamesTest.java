package io.gatehouse.system.input;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What becomes of a call that is accepted although its names are not quite ours. */
class NamesTest {

    private static final String IGNORED = "X-Ignored-Fields";
    private static final String SOCIAL = "/api/v1/social";

    private final App app = Api.registerApp();
    private final String appPath = "/api/v1/apps/" + app.id();

    @Test
    void anotherSpellingTakesEffect() {
        Response rotated = asOperator().body(Map.of("grace_seconds", 600)).post(appPath + "/rotate-key");
        String webhook = expect(
                        201,
                        asOperator().queryParam("app_id", app.id()).body("""
                {"URL": "http://127.0.0.1:1/", "Events": ["member.left"], "retry_policy": {"max-attempts": 3}}""").post("/api/v1/webhooks"))
                .getString("webhook.id");

        expect(200, rotated);
        assertThat(rotated.header(IGNORED)).isNull();
        assertThat(expect(200, withKey(app.key()).get("/api/v1/webhooks/" + webhook))
                        .getInt("webhook.retryPolicy.maxAttempts"))
                .isEqualTo(3);
        expect(200, withKey(app.key()).delete("/api/v1/webhooks/" + webhook));
    }

    @Test
    void aFormKeepsTheRuleAndOAuthIgnoresTheUnknown() {
        Response login = anonymous()
                .contentType(ContentType.URLENC)
                .body("inputs=a.test")
                .post("/login");
        Response token = anonymous()
                .contentType(ContentType.URLENC)
                .auth()
                .preemptive()
                .basic(app.id(), app.key())
                .body("grant_type=client_credentials&scopes=none")
                .post("/oauth/token?scopes=none");

        assertThat(refused(400, "invalid_request", login)).contains("stands for input");
        expect(200, token);
        assertThat(token.header(IGNORED)).isNull();
    }

    @Test
    void anUnknownNameIsInTheHeaderAndInTheDiagnosticsButNotInTheProtocols() {
        Response answer = withKey(app.key()).queryParam("<b>\r\n", "1").get("/api/v1/webhooks");
        Response verified = withKey(app.key()).body(Map.of("scope", "openid")).post("/api/v1/apps/verify");

        expect(200, answer);
        expect(200, verified);
        assertThat(answer.header(IGNORED)).isEqualTo("%3Cb%3E%0D%0A");
        await().untilAsserted(() -> assertThat(diagnostics())
                .containsExactlyInAnyOrder("GET /api/v1/webhooks %3Cb%3E%0D%0A", "POST /api/v1/apps/verify scope"));
        assertThat(expect(200, withKey(app.key()).get("/protocol/apps/{id}/usage", app.id()))
                        .getMap("data"))
                .doesNotContainKey("ignoredFields");
    }

    @Test
    void anOwnerSeesOnlyTheLatestIgnoredFieldsInThePortal() {
        SignedInUser owner = SignedInUser.newcomer();
        var made = expect(
                201,
                owner.request()
                        .body(Map.of("name", "Owned", "domain", Api.uniqueDomain()))
                        .post("/api/v1/apps/register"));
        String id = made.getString("app.appId");
        for (String round : List.of("first", "second")) {
            Map<String, Integer> query =
                    IntStream.range(0, 50).boxed().collect(Collectors.toMap(n -> round + n, n -> n));
            expect(200, withKey(made.getString("apiKey")).queryParams(query).get("/api/v1/apps/" + id));
            await().until(() -> owner.request()
                    .get("/portal/apps/" + id + "/failures")
                    .asString()
                    .contains(round + "49"));
        }

        await().until(() -> Database.sql("SELECT name FROM token.ignored_fields WHERE app_id = ?", id)
                        .size()
                == 50);
        assertThat(owner.request().get("/portal/apps/" + id + "/failures").asString())
                .doesNotContain("first49");
    }

    @Test
    void whatWasReadCanBeWrittenBack() {
        SignedInUser user = SignedInUser.newcomer();
        String webhook = "/api/v1/webhooks/"
                + expect(
                                201,
                                withKey(app.key())
                                        .body(Map.of(
                                                "url",
                                                "http://127.0.0.1:1/",
                                                "events",
                                                List.of("member.left"),
                                                "retryPolicy",
                                                Map.of()))
                                        .post("/api/v1/webhooks"))
                        .getString("webhook.id");

        writeBack(Api::asOperator, appPath, "app", "PUT", appPath);
        writeBack(Api::asOperator, appPath, "app", "PATCH", "/api/v1/admin/apps/" + app.id());
        writeBack(() -> withKey(app.key()), webhook, "webhook", "PUT", webhook);
        writeBack(user::request, SOCIAL + "/profiles/me", "profile", "PUT", SOCIAL + "/profiles/me");
        expect(200, withKey(app.key()).delete(webhook));
    }

    @Test
    void anImportKeepsTheRule() {
        SignedInUser user = SignedInUser.newcomer();
        String file = """
                {"Format": "gatehouse-social", "version": 1, "profile": {"%s": "Ada"}, "followers": [], "colour": 1,
                 "privacy": {"apps": {"Some_App": {"show_karma": false}}}}""";

        Response imported = user.request().body(file.formatted("display_name")).post(SOCIAL + "/import");

        expect(200, imported);
        assertThat(imported.header(IGNORED)).isEqualTo("colour");
        assertThat(expect(200, user.request().get(SOCIAL + "/profiles/me")).getString("profile.displayName"))
                .isEqualTo("Ada");
        assertThat(expect(200, user.request().get(SOCIAL + "/privacy")).getBoolean("privacy.apps.Some_App.showKarma"))
                .isFalse();
        assertThat(refused(
                        400,
                        "invalid_export",
                        user.request().body(file.formatted("displayNames")).post(SOCIAL + "/import")))
                .contains("stands for displayName");
        assertThat(expect(400, user.request().body("{\"post\": []}").post(SOCIAL + "/import"))
                        .getString("error"))
                .contains("stands for posts");
    }

    private List<String> diagnostics() {
        return expect(200, withKey(app.key()).get(appPath + "/usage"))
                .getList("ignoredFields.collect { it.action + ' ' + it.name }", String.class);
    }

    private static void writeBack(
            Supplier<RequestSpecification> caller, String from, String member, String method, String to) {
        JsonObject read = new JsonObject(caller.get().get(from).asString()).getJsonObject(member);

        expect(200, caller.get().body(read.encode()).request(method, to));
    }
}
