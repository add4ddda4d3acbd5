package io.gatehouse.system.oauth;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;

/** An app's side of the authorization code flow, over plain HTTP, so that any part of it can be made wrong. */
public final class Connect {
    public static final String CALLBACK = "https://app.example.com/callback";
    public static final String USUAL_SCOPE = "openid profile offline_access post.write";

    final App app;
    final Map<String, String> parameters = new LinkedHashMap<>();
    final CodeVerifier verifier = new CodeVerifier();

    private final boolean publicClient;

    public record Tokens(String access, String refresh, String id, String scope) {
        static Tokens in(Response answer) {
            JsonPath body = expect(200, answer);
            return new Tokens(
                    body.getString("access_token"),
                    body.getString("refresh_token"),
                    body.getString("id_token"),
                    body.getString("scope"));
        }

        RequestSpecification request() {
            return anonymous().header("Authorization", "Bearer " + access);
        }

        /** Fails unless all replicas agree. */
        int status() {
            List<Integer> statuses = Stack.shared().gatewayUrls().stream()
                    .map(url -> request().baseUri(url).get("/oauth/userinfo").statusCode())
                    .distinct()
                    .toList();
            assertThat(statuses).hasSize(1);
            return statuses.get(0);
        }
    }

    Connect(App app, boolean publicClient) {
        this.app = app;
        this.publicClient = publicClient;
        parameters.putAll(Map.of(
                "response_type",
                "code",
                "client_id",
                app.id(),
                "redirect_uri",
                CALLBACK,
                "scope",
                USUAL_SCOPE,
                "state",
                UUID.randomUUID().toString(),
                "code_challenge",
                CodeChallenge.compute(CodeChallengeMethod.S256, verifier).getValue(),
                "code_challenge_method",
                "S256"));
    }

    public static Connect confidential() {
        return new Connect(registerApp(Map.of("redirectUris", List.of(CALLBACK))), false);
    }

    static Connect asPublic(String callback) {
        return new Connect(registerApp(Map.of("redirectUris", List.of(callback), "publicClient", true)), true)
                .with("redirect_uri", callback);
    }

    /** Null takes the parameter away. */
    Connect with(String name, String value) {
        parameters.compute(name, (same, old) -> value);
        return this;
    }

    Response authorize(RequestSpecification browser) {
        return browser.queryParams(parameters).get("/oauth/authorize");
    }

    /** The path of the request's own page. */
    String pageFor(RequestSpecification browser) {
        Response answer = authorize(browser);
        assertThat(answer.header("Location")).as(answer.asString()).startsWith("/consent/authorize/");
        return answer.header("Location");
    }

    /** The user allows it, if they are asked. */
    String code(SignedInUser user) {
        String next = authorize(user.request()).header("Location");
        String back =
                next.startsWith("/") ? user.request().post(next + "/approve").header("HX-Redirect") : next;
        assertThat(queryOf(back)).containsKey("code");
        return queryOf(back).get("code");
    }

    public Tokens tokens(SignedInUser user) {
        return Tokens.in(redeem(code(user)));
    }

    Map<String, String> redemption(String code) {
        return new HashMap<>(Map.of(
                "grant_type",
                "authorization_code",
                "code",
                code,
                "redirect_uri",
                parameters.get("redirect_uri"),
                "code_verifier",
                verifier.getValue()));
    }

    Response redeem(String code) {
        return asClient().formParams(redemption(code)).post("/oauth/token");
    }

    Response refresh(String token) {
        return refresh(asClient(), token);
    }

    static Response refresh(RequestSpecification client, String token) {
        return client.formParams("grant_type", "refresh_token", "refresh_token", token)
                .post("/oauth/token");
    }

    public void revoke(String token) {
        expect(200, asClient().formParam("token", token).post("/oauth/revoke"));
    }

    RequestSpecification asClient() {
        return publicClient ? form().formParam("client_id", app.id()) : withSecret(app.id(), app.key());
    }

    static RequestSpecification withSecret(String id, String secret) {
        return form().auth().preemptive().basic(id, secret);
    }

    static RequestSpecification form() {
        return anonymous().contentType(ContentType.URLENC);
    }

    /** Lets time pass for the app's codes and refresh tokens. */
    void age(String interval) {
        Database.sql(
                "UPDATE token.authorizations SET expires_at = expires_at - ?::interval, rotated_at = rotated_at - ?::interval WHERE app_id = ?",
                interval,
                interval,
                app.id());
    }

    void change(Map<String, ?> fields) {
        expect(200, asOperator().body(fields).put("/api/v1/apps/" + app.id()));
    }

    void review(Map<String, ?> fields) {
        expect(200, asOperator().body(fields).patch("/api/v1/admin/apps/" + app.id()));
    }

    static Map<String, String> queryOf(String url) {
        return URLUtils.parseParameters(url.substring(url.indexOf('?') + 1)).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().get(0)));
    }

    static void assertError(int status, String error, Response answer) {
        JsonPath body = expect(status, answer);
        assertThat(body.getString("error")).as(answer.asString()).isEqualTo(error);
        assertThat(body.getString("error_description")).matches("[ !#-\\[\\]-~]+");
        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
    }
}
