package io.gatehouse.system.oauth;

import static io.gatehouse.system.oauth.Connect.assertError;
import static io.gatehouse.system.oauth.Connect.queryOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.oauth.Connect.Tokens;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PublicClientTest {
    private static final SignedInUser USER = SignedInUser.newcomer();
    private static final String ALLOWED = "Access-Control-Allow-Origin";

    private final String origin = "https://" + Api.uniqueDomain();
    private final Connect connect = Connect.asPublic(origin + "/callback");

    @Test
    void itNeedsNoSecretAndItsUserIsAskedEachTime() {
        Tokens tokens = Tokens.in(connect.refresh(connect.tokens(USER).refresh()));
        expect(201, tokens.request().body(Map.of("text", "Hello")).post("/api/v1/social/posts"));

        connect.pageFor(USER.request());
        assertThat(queryOf(
                        connect.with("prompt", "none").authorize(USER.request()).header("Location")))
                .containsEntry("error", "consent_required");
        connect.revoke(tokens.refresh());
        assertThat(tokens.status()).isEqualTo(401);
    }

    @Test
    void itsIdAloneGetsNothingOfTheAppsOwn() {
        connect.review(Map.of("capabilities", List.of("reputation.write")));

        assertError(
                401,
                "invalid_client",
                connect.asClient().formParam("grant_type", "client_credentials").post("/oauth/token"));
        assertThat(queryOf(connect.with("scope", "reputation.write")
                        .authorize(USER.request())
                        .header("Location")))
                .containsEntry("error", "invalid_scope");
        connect.revoke(connect.app.key());
        assertThat(withKey(connect.app.key()).post("/api/v1/apps/verify").header("RateLimit-Remaining"))
                .isEqualTo("99999");
    }

    @Test
    void aPauseOrARevocationStopsItsTokens() {
        Tokens tokens = connect.tokens(USER);
        assertThat(tokens.status()).isEqualTo(200);

        connect.review(Map.of("status", "paused"));
        assertThat(tokens.status()).isEqualTo(403);
        assertError(400, "unauthorized_client", connect.refresh(tokens.refresh()));

        connect.review(Map.of("status", "active"));
        connect.review(Map.of("status", "revoked"));
        assertThat(tokens.status()).isEqualTo(401);
        expect(200, asOperator().post("/api/v1/apps/{id}/reactivate", connect.app.id()));
        assertThat(tokens.status()).isEqualTo(401);
        assertError(400, "invalid_grant", connect.refresh(tokens.refresh()));
    }

    @Test
    void whatWasIssuedUnderASecretGoesOnNeedingIt() {
        Connect confidential = Connect.confidential();
        String refresh = confidential.tokens(USER).refresh();
        confidential.change(Map.of("publicClient", true));

        assertError(400, "invalid_grant", new Connect(confidential.app, true).refresh(refresh));
        expect(200, confidential.refresh(refresh));
    }

    @Test
    void itsPagesCanReadTheAnswersButNeverWithCookies() {
        Response traded = connect.asClient()
                .header("Origin", origin)
                .formParams(connect.redemption(connect.code(USER)))
                .post("/oauth/token");
        Tokens tokens = Tokens.in(traded);

        assertThat(List.of(
                        traded,
                        Connect.refresh(connect.asClient().header("Origin", origin), "wrong"),
                        tokens.request().header("Origin", origin).get("/oauth/userinfo"),
                        tokens.request().header("Origin", origin).get("/api/v1/social/profiles/me"),
                        anonymous()
                                .headers("Origin", origin, "Authorization", "Bearer expired")
                                .get("/oauth/userinfo"),
                        preflight(origin, "/oauth/token"),
                        preflight(origin, "/oauth/revoke"),
                        preflight(origin, "/oauth/userinfo"),
                        preflight(origin, "/api/v1/notes")))
                .allSatisfy(answer -> {
                    assertThat(answer.header(ALLOWED)).as(answer.asString()).isEqualTo(origin);
                    assertThat(answer.header("Access-Control-Allow-Credentials"))
                            .isNull();
                });
        assertThat(Stream.of("/.well-known/openid-configuration", "/oauth/jwks"))
                .map(path -> anonymous().header("Origin", origin).get(path).header(ALLOWED))
                .containsOnly("*");
    }

    @Test
    void noOtherPageOrRouteGetsThat() {
        String another = "https://" + Api.uniqueDomain();
        Connect other = Connect.asPublic(another + "/callback");
        Tokens tokens = connect.tokens(USER);

        assertThat(List.of(
                        Connect.refresh(connect.asClient().header("Origin", another), tokens.refresh()),
                        tokens.request().header("Origin", another).get("/oauth/userinfo"),
                        USER.request().header("Origin", origin).get("/api/v1/social/profiles/me"),
                        withKey(connect.app.key()).header("Origin", origin).post("/api/v1/apps/verify"),
                        connect.authorize(USER.request().header("Origin", origin)),
                        preflight(origin, "/users/me"),
                        preflight(origin, "/api/v1/webhooks")))
                .map(answer -> answer.header(ALLOWED))
                .containsOnlyNulls();
        other.change(Map.of("publicClient", false));
        refused(403, "origin_not_allowed", preflight(another, "/api/v1/notes"));
    }

    private static Response preflight(String origin, String path) {
        return anonymous()
                .headers(
                        "Origin",
                        origin,
                        "Access-Control-Request-Method",
                        "POST",
                        "Access-Control-Request-Headers",
                        "authorization")
                .options(path);
    }
}
