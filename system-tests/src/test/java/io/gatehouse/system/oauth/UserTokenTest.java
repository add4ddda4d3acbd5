package io.gatehouse.system.oauth;

import static io.gatehouse.system.oauth.Connect.assertError;
import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.oauth.Connect.Tokens;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an access token for a user can do, and what ends it. */
class UserTokenTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    private final Connect connect = Connect.confidential();
    private final Tokens tokens = connect.tokens(USER);

    @Test
    void itActsForItsUserWithinItsOwnRights() {
        Consents.grant(connect.app, USER);

        try (var upstream =
                new Receiver(Stack.shared().port(70)).replying(Reply.status(200).withHeader("Connection", "close"))) {
            assertThat(tokens.request().body("{}").post("/api/v1/notes").statusCode())
                    .isEqualTo(200);
            JsonPath jwt = claimsOf(upstream.awaitFirst().header("Authorization"));
            assertThat(jwt.getMap(""))
                    .containsAllEntriesOf(Map.of(
                            "sub",
                            USER.id(),
                            "did",
                            USER.did(),
                            "act",
                            Map.of("sub", connect.app.id()),
                            "aud",
                            "gatehouse-internal"));
            assertThat(jwt.getList("capabilities"))
                    .containsExactlyInAnyOrder("identity.read", "post.read", "post.write");
        }
        expect(201, tokens.request().body(Map.of("text", "Hello")).post("/api/v1/social/posts"));
        refused(
                403,
                "missing_capabilities",
                tokens.request().body(Map.of("bio", "Mine")).put("/api/v1/social/profiles/me"));
        refused(
                403,
                "wrong_acting_user",
                tokens.request().header("X-Acting-User", UUID.randomUUID()).get("/api/v1/notes"));
    }

    @Test
    void forwardAuthTakesIt() {
        Response passed = check("post.write");
        assertThat(passed.statusCode()).isEqualTo(200);
        assertThat(claimsOf(passed.header("Authorization")).getString("sub")).isEqualTo(USER.id());

        Response lacking = check("graph.write");
        refused(403, "missing_capabilities", lacking);
        assertThat(lacking.header("WWW-Authenticate")).contains("error=\"insufficient_scope\"");
        connect.revoke(tokens.access());
        refused(401, "authorization_ended", check("post.write"));
    }

    @Test
    void noRouteOfTheAppsOwnTakesItWhateverItsScope() {
        Tokens widest = connect.with(
                        "scope", "protocol.write app.write webhooks.manage webhook.write events.subscribe event.read")
                .tokens(USER);
        List<String> routes = expect(
                        200, asOperator().baseUri(Stack.shared().internalUrl()).get("/internal/routes"))
                .getList("listed.findAll { !it.access.callers.contains('GUEST') }.name");

        assertThat(routes)
                .filteredOn(route -> !route.matches(".*/(actions/.*|userinfo)"))
                .hasSizeGreaterThan(60)
                .allSatisfy(route -> {
                    String[] parts = route.replace("{appId}", connect.app.id())
                            .replaceAll("\\{\\w+}", UUID.randomUUID().toString())
                            .split(" ", 2);
                    refused(403, "not_for_user_tokens", widest.request().request(parts[0], parts[1]));
                });
        assertError(
                400,
                "unauthorized_client",
                Connect.refresh(Connect.withSecret(connect.app.id(), widest.access()), tokens.refresh()));
    }

    @Test
    void noOtherTokenPassesForIt() {
        for (String other : List.of(
                tokens.id(), tokens.refresh(), connect.code(USER), connect.app.key(), Keys.jwtOf(connect.app))) {
            Response answer =
                    anonymous().header("Authorization", "Bearer " + other).get("/oauth/userinfo");
            assertError(401, "invalid_token", answer);
            assertThat(answer.header("WWW-Authenticate"))
                    .isEqualTo("Bearer realm=\"gatehouse\", error=\"invalid_token\"");
        }
        assertThat(anonymous()
                        .queryParam("access_token", tokens.access())
                        .get("/oauth/userinfo")
                        .header("WWW-Authenticate"))
                .isEqualTo("Bearer realm=\"gatehouse\"");
    }

    @Test
    void onceEndedItCannotUseUpTheAppsLimit() {
        connect.revoke(tokens.refresh());
        expect(
                200,
                asOperator()
                        .body(Map.of("maxRequests", 2, "windowMs", 600_000))
                        .put("/api/v1/apps/{id}/rate-limit", connect.app.id()));

        IntStream.range(0, 5)
                .forEach(call ->
                        refused(401, "authorization_ended", tokens.request().get("/api/v1/webhooks")));
        expect(200, withKey(connect.app.key()).post("/api/v1/apps/verify"));
    }

    @Test
    void itCountsAgainstTheAppsLimit() {
        expect(
                200,
                asOperator()
                        .body(Map.of("maxRequests", 2, "windowMs", 600_000))
                        .put("/api/v1/apps/{id}/rate-limit", connect.app.id()));

        assertThat(tokens.status()).isEqualTo(200);
        refused(429, "rate_limited", withKey(connect.app.key()).post("/api/v1/apps/verify"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"openid", "offline_access", "resources.write"})
    void withdrawingAnyGrantEndsEveryCodeAndTokenForGood(String scope) {
        String code = connect.code(USER);
        assertThat(tokens.status()).isEqualTo(200);
        String grant = expect(200, withKey(connect.app.key()).get("/api/v1/apps/{id}/grants", connect.app.id()))
                .getString("grants.find { it.scope == '" + scope + "' }.grantId");

        expect(200, USER.request().delete("/users/me/grants/" + grant));
        assertEnded(code);

        assertThat(connect.tokens(USER).status()).isEqualTo(200);
        assertEnded(code);
    }

    @Test
    void disconnectingWithdrawsAllOfOneAppsGrants() {
        SignedInUser user = SignedInUser.newcomer();
        Connect second = Connect.confidential();
        second.with("scope", "openid").tokens(user);
        Tokens doomed = connect.tokens(user);
        Tokens kept = second.with("scope", Connect.USUAL_SCOPE).tokens(user);

        JsonPath first = expect(200, user.request().get("/users/me/apps?limit=1"));
        JsonPath next = expect(
                200,
                user.request().queryParam("cursor", first.getString("cursor")).get("/users/me/apps"));
        assertThat(first.getList("grants.appId")).hasSize(3).containsOnly(connect.app.id());
        assertThat(next.getList("grants.appId")).hasSize(3).containsOnly(second.app.id());

        expect(200, user.request().delete("/users/me/apps/" + connect.app.id()));
        expect(200, user.request().delete("/users/me/apps/" + connect.app.id()));
        assertThat(List.of(doomed.status(), kept.status(), tokens.status())).containsExactly(401, 200, 200);
        assertThat(expect(200, user.request().get("/users/me/grants")).getList("grants.appId"))
                .containsOnly(second.app.id());
    }

    @Test
    void aPauseStopsThemUntilTheAppIsResumed() {
        String leaked = connect.tokens(USER).refresh();
        String code = connect.code(USER);
        assertThat(tokens.status()).isEqualTo(200);

        connect.review(Map.of("status", "paused"));
        assertThat(tokens.status()).isEqualTo(403);
        assertError(400, "unauthorized_client", connect.redeem(code));
        assertError(400, "unauthorized_client", connect.refresh(tokens.refresh()));
        assertThat(List.of(isActive(tokens.access()), isActive(tokens.refresh())))
                .containsOnly(false);

        connect.revoke(leaked);
        connect.review(Map.of("status", "active"));
        assertError(400, "invalid_grant", connect.refresh(leaked));
        expect(200, connect.refresh(tokens.refresh()));
    }

    @Test
    void reactivatingARevokedAppBringsNoneBack() {
        String code = connect.code(USER);
        connect.review(Map.of("status", "revoked"));
        assertThat(tokens.status()).isEqualTo(401);

        String key = expect(200, asOperator().post("/api/v1/apps/{id}/reactivate", connect.app.id()))
                .getString("apiKey");
        assertError(400, "invalid_grant", Connect.refresh(Connect.withSecret(connect.app.id(), key), tokens.refresh()));
        assertError(
                400,
                "invalid_grant",
                Connect.withSecret(connect.app.id(), key)
                        .formParams(connect.redemption(code))
                        .post("/oauth/token"));
    }

    @Test
    void anAccessTokenIsRevokedAloneAndARefreshTokenWithAllThatItGave() {
        Tokens next = Tokens.in(connect.refresh(tokens.refresh()));
        Connect.confidential().revoke(next.access());
        Connect.confidential().revoke(next.refresh());
        assertThat(introspect(tokens.access()).getMap(""))
                .containsAllEntriesOf(Map.of("active", true, "sub", USER.id(), "client_id", connect.app.id()));
        assertThat(introspect(next.refresh()).getMap(""))
                .containsEntry("token_type", "refresh_token")
                .doesNotContainKey("scope");
        assertThat(List.of(isActive(tokens.refresh()), isActive(tokens.id()))).containsOnly(false);
        assertThat(tokens.status()).isEqualTo(200);

        connect.revoke(tokens.access());
        connect.revoke(tokens.access());
        assertThat(List.of(tokens.status(), next.status())).containsExactly(401, 200);
        assertThat(isActive(tokens.access())).isFalse();

        connect.revoke(next.refresh());
        assertThat(next.status()).isEqualTo(401);
        assertError(400, "invalid_grant", connect.refresh(next.refresh()));
    }

    @Test
    void aGrantAndItsEventsShowTheUsersDidButNotUnderTheProtocol() {

        assertThat(expect(200, withKey(connect.app.key()).get("/api/v1/apps/{id}/grants", connect.app.id()))
                        .getList("grants.did"))
                .containsOnly(USER.did());
        assertThat(Topics.await("gatehouse.apps.v1", connect.app.id(), "grant.created")
                        .json()
                        .getString("data.did"))
                .isEqualTo(USER.did());
        assertThat(withKey(connect.app.key())
                        .get("/protocol/apps/{id}/grants", connect.app.id())
                        .asString())
                .contains(USER.id())
                .doesNotContain("\"did\"");
    }

    private void assertEnded(String code) {
        assertThat(tokens.status()).isEqualTo(401);
        refused(401, "authorization_ended", tokens.request().get("/api/v1/notes"));
        assertError(400, "invalid_grant", connect.redeem(code));
        assertError(400, "invalid_grant", connect.refresh(tokens.refresh()));
        assertThat(List.of(isActive(tokens.access()), isActive(tokens.refresh())))
                .containsOnly(false);
    }

    private Response check(String capability) {
        return tokens.request()
                .baseUri(Stack.shared().internalUrl())
                .queryParam("capability", capability)
                .get("/internal/check");
    }

    private static JsonPath introspect(String token) {
        return expect(
                200,
                asOperator()
                        .contentType(ContentType.URLENC)
                        .formParam("token", token)
                        .post("/oauth/introspect"));
    }

    private static boolean isActive(String token) {
        return introspect(token).getBoolean("active");
    }
}
