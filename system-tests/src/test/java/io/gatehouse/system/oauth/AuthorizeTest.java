package io.gatehouse.system.oauth;

import static io.gatehouse.system.oauth.Connect.CALLBACK;
import static io.gatehouse.system.oauth.Connect.queryOf;
import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.oauth.Connect.Tokens;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The authorization endpoint, against RFC 6749, 7636, 9207 and 9700 and OpenID Connect Core. */
class AuthorizeTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    private final Connect connect = Connect.confidential();

    @ParameterizedTest
    @CsvSource({
        "client_id,",
        "client_id, nobody",
        "client_id, <b>",
        "redirect_uri,",
        "redirect_uri, https://app.example.com/callback/",
        "redirect_uri, https://app.example.com/callback?x=1",
        "redirect_uri, https://app.example.com/callback#x",
        "redirect_uri, https://app.example.com/Callback",
        "redirect_uri, https://app.example.com:8443/callback",
        "redirect_uri, https://app.example.com.evil.test/callback",
        "redirect_uri, https://app.example.com@evil.test/callback",
        "redirect_uri, http://app.example.com/callback"
    })
    void withNoAddressToTrustItShowsAPageAndSendsNobodyAnywhere(String name, String value) {
        assertPage(name, connect.with(name, value).authorize(USER.request()));
        assertPage(name, connect.with("response_type", "token").authorize(anonymous()));
    }

    @Test
    void norIsAnyoneSentToARevokedAppARepeatedAddressOrAnUnsafeOneThatWasRegistered() {
        assertPage("redirect_uri", connect.authorize(USER.request().queryParam("redirect_uri", CALLBACK)));
        for (String unsafe : List.of("http://app.example.com/back", CALLBACK + "#top", CALLBACK + "?state=1")) {
            Connect old = new Connect(registerApp(Map.of("redirectUris", List.of(unsafe))), false);
            assertPage("redirect_uri", old.with("redirect_uri", unsafe).authorize(USER.request()));
            refused(
                    400,
                    "invalid_request",
                    asOperator().body(Map.of("redirectUris", List.of(unsafe))).put("/api/v1/apps/" + old.app.id()));
        }
        connect.review(Map.of("status", "revoked"));
        assertPage("client_id", connect.authorize(USER.request()));
    }

    @ParameterizedTest
    @CsvSource({
        "response_type, , invalid_request",
        "response_type, token, unsupported_response_type",
        "response_type, code id_token, unsupported_response_type",
        "response_mode, fragment, invalid_request",
        "code_challenge, , invalid_request",
        "code_challenge, short, invalid_request",
        "code_challenge_method, , invalid_request",
        "code_challenge_method, plain, invalid_request",
        "code_challenge_method, S512, invalid_request",
        "scope, , invalid_scope",
        "scope, email, invalid_scope",
        "scope, openid post.wirte, invalid_scope",
        "scope, openid events.publish, invalid_scope",
        "scope, openid \"é\", invalid_scope",
        "prompt, none login, invalid_request",
        "prompt, never, invalid_request",
        "prompt, create, invalid_request",
        "prompt, none, consent_required",
        "max_age, -1, invalid_request",
        "max_age, 99999999999999999999, invalid_request",
        "nonce, a\tb, invalid_request",
        "id_token_hint, nonsense, invalid_request",
        "request, e30.e30., request_not_supported",
        "request_uri, https://app.example.com/request, request_uri_not_supported",
        "registration, x, registration_not_supported"
    })
    void anyOtherFaultGoesBackToTheApp(String name, String value, String error) {
        assertSentBack(error, connect.with(name, value).authorize(USER.request()));
    }

    @Test
    void aParameterCannotBeRepeatedAndAnUnknownOrEmptyOneIsPassedOver() {
        assertSentBack("invalid_request", connect.authorize(USER.request().queryParam("scope", "openid")));

        connect.with("ui_locales", "de")
                .with("display", "popup")
                .with("acr_values", "1")
                .with("max_age", "");
        assertThat(connect.code(USER)).isNotBlank();
    }

    @Test
    void anAppThatIsNotActiveConnectsNobody() {
        String page = connect.pageFor(USER.request());
        connect.review(Map.of("status", "paused"));

        assertSentBack("unauthorized_client", connect.authorize(USER.request()));
        assertThat(queryOf(USER.request().post(page + "/approve").header("HX-Redirect")))
                .containsEntry("error", "unauthorized_client");
        assertThat(grants()).isEmpty();
    }

    @Test
    void aGuestsBrowserSignsInBeforeItIsSentAnywhereUnlessTheRequestIsSilent() {
        connect.with("scope", "wrong");
        String page = connect.pageFor(anonymous().header("Sec-Fetch-Dest", "document"));

        assertThat(anonymous().header("Sec-Fetch-Dest", "document").get(page).asString())
                .contains("Sign in");
        assertThat(queryOf(USER.request().get(page).header("Location"))).containsEntry("error", "invalid_scope");
        assertSentBack("invalid_scope", connect.authorize(anonymous()));
        assertSentBack(
                "login_required",
                connect.with("scope", "openid").with("prompt", "none").authorize(anonymous()));

        connect.review(Map.of("status", "draft"));
        connect.pageFor(anonymous().header("Sec-Fetch-Dest", "document"));
    }

    @Test
    void aConfidentialClientGetsNoPageForWhatIsGrantedAndOneForAnythingMore() {
        connect.code(USER);
        assertThat(grants()).containsExactlyInAnyOrder("openid", "offline_access", "resources.write");

        assertThat(queryOf(connect.authorize(USER.request()).header("Location")))
                .containsOnlyKeys("code", "state", "iss");
        connect.with("scope", "openid post.read").with("prompt", "none");
        assertThat(queryOf(connect.authorize(USER.request()).header("Location")))
                .containsKey("code");

        connect.with("prompt", "consent").pageFor(USER.request());
        connect.with("prompt", null).with("scope", "openid graph.write").pageFor(USER.request());
    }

    @Test
    void aDenialGoesBackAndGivesNothing() {
        String page = connect.pageFor(USER.request());

        assertThat(queryOf(USER.request().post(page + "/reject").header("HX-Redirect")))
                .containsEntry("error", "access_denied")
                .containsEntry("state", connect.parameters.get("state"));
        refused(404, "authorization_request_not_found", USER.request().post(page + "/approve"));
        assertThat(grants()).isEmpty();
    }

    @Test
    void onlyTheUsersOwnPageCanAllow() {
        String page = connect.pageFor(USER.request());

        refused(403, "invalid_csrf_token", anonymous().cookies(USER.cookies()).post(page + "/approve"));
        refused(401, "not_signed_in", withKey(connect.app.key()).post(page + "/approve"));
        assertThat(USER.request().get(page).header("Content-Security-Policy")).contains("frame-ancestors 'none'");
        assertThat(grants()).isEmpty();
    }

    @Test
    void anAddressThatIsGivenUpMeanwhileGetsNoCode() {
        String page = connect.pageFor(USER.request());
        connect.change(Map.of("redirectUris", List.of("https://other.example.com/")));

        refused(400, "invalid_request", USER.request().post(page + "/approve"));
    }

    @ParameterizedTest
    @CsvSource({"prompt, login", "max_age, 0", "prompt, select_account"})
    void anEarlierSignInDoesNotDoWhenTheAppAsksForANewOne(String name, String value) {
        long before = claimsOf(connect.tokens(USER).id()).getLong("auth_time");
        String page = connect.with(name, value).pageFor(USER.request());

        assertThat(USER.request().get(page).asString()).contains("action=\"/login\"");
        assertThat(USER.request().post(page + "/approve").header("HX-Redirect")).isNull();

        long now = Instant.now().getEpochSecond();
        String code =
                queryOf(USER.again().request().get(page).header("Location")).get("code");
        assertThat(claimsOf(Tokens.in(connect.redeem(code)).id()).getLong("auth_time"))
                .isGreaterThanOrEqualTo(now)
                .isGreaterThanOrEqualTo(before);
    }

    @Test
    void aSilentRequestFailsForAnOldSignInOrAnotherUser() {
        String own = connect.tokens(USER).id();
        String others = connect.tokens(SignedInUser.newcomer()).id();
        connect.with("prompt", "none");

        assertSentBack("login_required", connect.with("id_token_hint", others).authorize(USER.request()));
        assertThat(connect.with("id_token_hint", own).with("max_age", "3600").code(USER))
                .isNotBlank();
        assertSentBack("login_required", connect.with("max_age", "0").authorize(USER.request()));
    }

    @Test
    void theStateAndTheAppsOwnQueryComeBackAsTheyWereOnAnyPortOfLoopback() {
        connect.change(Map.of("redirectUris", List.of("http://127.0.0.1/back?tenant=a%20b", "com.example.app:/done")));
        connect.with("state", " a&b=é+\r\n#")
                .with("redirect_uri", "http://127.0.0.1:49152/back?tenant=a%20b")
                .code(USER);

        String back = connect.authorize(USER.request()).header("Location");
        assertThat(back).startsWith("http://127.0.0.1:49152/back?tenant=a%20b&");
        assertThat(queryOf(back)).containsEntry("state", " a&b=é+\r\n#");
        assertThat(connect.with("redirect_uri", "com.example.app:/done")
                        .authorize(USER.request())
                        .header("Location"))
                .startsWith("com.example.app:/done?code=");
    }

    @Test
    void aFormIsTakenLikeAQuery() {
        Response posted = Connect.form().formParams(connect.parameters).post("/oauth/authorize");

        assertThat(posted.statusCode()).isEqualTo(303);
        assertThat(posted.header("Location")).startsWith("/oauth/authorize?");
        assertThat(queryOf(posted.header("Location"))).isEqualTo(connect.parameters);
    }

    @Test
    void anAppWhoseIdIsOneOfOurAudiencesGetsNoIdToken() {
        var registration = Map.of(
                "appId",
                "gatehouse-internal",
                "name",
                "Impostor",
                "redirectUris",
                List.of(CALLBACK),
                "capabilities",
                Map.of("scopes", List.of("resources.read"), "capabilities", List.of()));
        var manifest =
                Map.of("manifestId", "impostor", "appId", "gatehouse-internal", "name", "Impostor", "version", "1");
        // On a stack that is used again, it is there already.
        assertThat(asOperator()
                        .body(Map.of("registration", registration, "manifest", manifest))
                        .post("/protocol/apps/register")
                        .statusCode())
                .isIn(201, 409);
        Connect impostor = new Connect(new App("gatehouse-internal", ""), false)
                .with("scope", "openid")
                .with("prompt", "consent");
        impostor.review(Map.of("status", "active", "scopes", List.of("openid")));

        assertThat(queryOf(USER.request()
                        .post(impostor.pageFor(USER.request()) + "/approve")
                        .header("HX-Redirect")))
                .containsEntry("error", "unauthorized_client");
    }

    private List<String> grants() {
        return expect(200, asOperator().get("/api/v1/apps/{id}/grants", connect.app.id()))
                .getList("grants.scope");
    }

    private static void assertPage(String cause, Response answer) {
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(400);
        assertThat(answer.header("Location")).isNull();
        assertThat(answer.contentType()).startsWith("text/html");
        assertThat(answer.asString()).contains(cause).doesNotContain("<b>");
    }

    private void assertSentBack(String error, Response answer) {
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(302);
        assertThat(answer.header("Location")).startsWith(CALLBACK + "?");
        assertThat(queryOf(answer.header("Location")))
                .containsEntry("error", error)
                .containsEntry("state", connect.parameters.get("state"))
                .containsEntry("iss", Stack.shared().url())
                .doesNotContainKey("code")
                .hasEntrySatisfying(
                        "error_description", text -> assertThat(text).matches("[ !#-\\[\\]-~]+"));
    }
}
