package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A key, a JWT or a grant writes for a user only under a scope that does. */
class WritingScopesTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    private final App app = registerApp();

    @AutoClose
    private final Receiver upstream = new Receiver(Stack.shared().port(70));

    @Test
    void aKeyOrAJwtThatOnlyReadsDoesNotWrite() {
        Consents.grant(app, USER, "post.write");
        String reader =
                Keys.add(app, Map.of("scopes", List.of("resources.read"))).key();

        for (String credential : List.of(reader, Keys.tokenFor(app, "openid").getString("access_token"))) {
            assertThat(refused(403, "missing_capabilities", post(credential))).contains("resources.write");
            expect(200, actingWith(credential).get("/api/v1/social/feed"));
            assertThat(introspect(credential).getList("capabilities"))
                    .contains("post.read")
                    .doesNotContain("post.write");
        }
        expect(201, post(app.key()));
    }

    @Test
    void aGrantThatOnlyReadsDoesNotWriteEvenBesideOneThatDoes() {
        Consents.grantUnder("resources.read", app, USER.id(), "post.write");
        Consents.grant(app, USER, "profile.write");

        refused(403, "missing_capabilities", post(app.key()));
        expect(200, actingWith(app.key()).get("/api/v1/social/feed"));
    }

    @Test
    void aRouteThatNamesOnlyACapabilityIsHeldToTheSameRule() {
        Consents.grantUnder("openid", app, USER.id(), "post.write");
        String reader =
                Keys.add(app, Map.of("scopes", List.of("resources.read"))).key();
        String check = Stack.shared().internalUrl() + "/internal/check?capability=post.write";

        refused(403, "missing_scopes", withKey(reader).get(check));
        assertThat(refused(403, "missing_delegated_grant", actingWith(app.key()).get(check)))
                .contains("resources.write");
        expect(200, withKey(app.key()).get(check));
    }

    @Test
    void aScopeThatWritesIncludesItsRead() {
        Consents.grant(app, USER, "post.write");
        String writer =
                Keys.add(app, Map.of("scopes", List.of("resources.write"))).key();

        expect(200, actingWith(writer).get("/api/v1/stats"));
        assertThat(introspect(upstream.awaitFirst().header("Authorization").substring("Bearer ".length()))
                        .getBoolean("active"))
                .isTrue();
        assertThat(Keys.tokenFor(new App(app.id(), writer), "resources.read").getString("scope"))
                .isEqualTo("resources.read");
    }

    @Test
    void noJwtOutlivesItsKey() {
        Instant end = Instant.now().plusSeconds(100);
        String key = Keys.add(app, Map.of("expiresAt", end.toString())).key();

        JsonPath token = Keys.tokenFor(new App(app.id(), key), "");
        expect(200, withKey(key).get("/api/v1/stats"));

        assertThat(token.getInt("expires_in")).isBetween(1, 99);
        assertThat(List.of(
                        token.getString("access_token"), upstream.awaitFirst().header("Authorization")))
                .allSatisfy(jwt -> assertThat(claimsOf(jwt).getLong("exp")).isEqualTo(end.getEpochSecond()));
    }

    private static Response post(String credential) {
        return actingWith(credential).body(Map.of("text", "Hello")).post("/api/v1/social/posts");
    }

    private static RequestSpecification actingWith(String credential) {
        return withKey(credential).header("X-Acting-User", USER.id());
    }

    private static JsonPath introspect(String token) {
        return expect(
                200,
                asOperator()
                        .contentType(ContentType.URLENC)
                        .formParam("token", token)
                        .post("/oauth/introspect"));
    }
}
