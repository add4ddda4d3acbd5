package io.gatehouse.system.oauth;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.OAuth2Error;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenIntrospectionResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.TokenRevocationRequest;
import com.nimbusds.oauth2.sdk.as.AuthorizationServerMetadata;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The Nimbus OAuth 2.0 SDK, told nothing but the issuer. */
class StockClientTest {

    private static AuthorizationServerMetadata server;

    private final Stack stack = Stack.shared();
    private final App app = registerApp(Map.of("scopes", List.of("protocol.read", "resources.read")));
    private final ClientAuthentication asApp = basic(app.id(), app.key());
    private final ClientAuthentication asService =
            basic(stack.env("GATEHOUSE_CLIENT_ID"), stack.env("GATEHOUSE_CLIENT_SECRET"));

    @BeforeAll
    static void discover() throws Exception {
        server = AuthorizationServerMetadata.resolve(new Issuer(Stack.shared().url()));
    }

    @Test
    void anAppGetsAJwtThatChecksOutAgainstTheJwks() throws Exception {
        AccessToken token =
                token(new ClientSecretPost(new ClientID(app.id()), new Secret(app.key())), "resources.read");

        JWTClaimsSet claims = checked(token, "gatehouse");

        assertThat(token.getLifetime()).isEqualTo(300);
        assertThat(claims.getSubject()).isEqualTo(app.id());
        assertThat(claims.getStringClaim("scope")).isEqualTo("resources.read");
        expect(200, verify(token));
        refused(
                403,
                "missing_scopes",
                anonymous().auth().oauth2(token.getValue()).get("/api/v1/apps/{id}", app.id()));
    }

    @Test
    void refusalsAreThoseOfTheRfc() throws Exception {
        assertThat(ask(basic(app.id(), registerApp().key())).toErrorResponse().getErrorObject())
                .isEqualTo(OAuth2Error.INVALID_CLIENT);
        assertThat(ask(basic(stack.env("GATEHOUSE_CLIENT_ID"), "wrong"))
                        .toErrorResponse()
                        .getErrorObject())
                .isEqualTo(OAuth2Error.INVALID_CLIENT);
        assertThat(ask(asApp, "events.publish").toErrorResponse().getErrorObject())
                .isEqualTo(OAuth2Error.INVALID_SCOPE);
        Response password = anonymous()
                .contentType(ContentType.URLENC)
                .formParam("grant_type", "password")
                .post("/oauth/token");
        assertThat(expect(400, password).getString("error")).isEqualTo("unsupported_grant_type");
    }

    @Test
    void introspectionSeesARevocationAtOnce() throws Exception {
        AccessToken jwt = token(asApp);
        AccessToken key = new BearerAccessToken(app.key());
        assertThat(introspect(asService, jwt).toSuccessResponse().getClientID()).isEqualTo(new ClientID(app.id()));
        assertThat(isActive(key)).isTrue();

        expect(200, Keys.rotate(app, app.key(), Map.of()));

        assertThat(isActive(jwt)).isFalse();
        assertThat(isActive(key)).isFalse();
        assertThat(isActive(new BearerAccessToken("nonsense".repeat(1_000)))).isFalse();
    }

    @Test
    void anAppCannotIntrospect() throws Exception {
        assertThat(introspect(asApp, token(asApp)).indicatesSuccess()).isFalse();
    }

    @Test
    void anAppRevokesOneOfItsOwnTokensAndNobodyElses() throws Exception {
        AccessToken doomed = token(asApp);
        AccessToken kept = token(asApp);
        App other = registerApp();
        expect(200, verify(doomed));

        revoke(asApp, doomed);
        revoke(asApp, doomed);
        revoke(basic(other.id(), other.key()), kept);
        revoke(asApp, new BearerAccessToken(other.key()));

        refused(401, "token_revoked", verify(doomed));
        assertThat(isActive(doomed)).isFalse();
        expect(200, verify(kept));
        Keys.worksEverywhere(other.key());
    }

    @Test
    void aNewSigningKeyIsPublishedBeforeItSignsAndTheOldOneStays() throws Exception {
        AccessToken before = token(asApp);

        String next = expect(200, asOperator().post("/api/v1/admin/signing-keys/rotate"))
                .getString("keyId");
        AccessToken after = await().pollInterval(Duration.ofMillis(500))
                .until(() -> token(asApp), token -> keyIdOf(token).equals(next));

        assertThat(keyIdOf(before)).isNotEqualTo(next);
        for (AccessToken token : List.of(before, after)) {
            assertThat(checked(token, "gatehouse").getSubject()).isEqualTo(app.id());
            expect(200, anonymous().auth().oauth2(token.getValue()).get("/api/v1/apps/{id}", app.id()));
        }
        assertThat(checked(token(asService), "gatehouse-internal").getSubject())
                .isEqualTo(stack.env("GATEHOUSE_CLIENT_ID"));
    }

    private static ClientAuthentication basic(String id, String secret) {
        return new ClientSecretBasic(new ClientID(id), new Secret(secret));
    }

    private static TokenResponse ask(ClientAuthentication client, String... scopes) throws Exception {
        var request =
                new TokenRequest(server.getTokenEndpointURI(), client, new ClientCredentialsGrant(), new Scope(scopes));
        return TokenResponse.parse(request.toHTTPRequest().send());
    }

    private static AccessToken token(ClientAuthentication client, String... scopes) throws Exception {
        return ask(client, scopes).toSuccessResponse().getTokens().getAccessToken();
    }

    private static JWTClaimsSet checked(AccessToken token, String audience) throws Exception {
        var processor = new DefaultJWTProcessor<SecurityContext>();
        var keys = new ImmutableJWKSet<SecurityContext>(
                JWKSet.load(server.getJWKSetURI().toURL()));
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(JWSAlgorithm.RS256, keys));
        JWTClaimsSet ours =
                new JWTClaimsSet.Builder().issuer(server.getIssuer().getValue()).build();
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(audience, ours, Set.of("sub", "exp", "jti")));
        return processor.process(token.getValue(), null);
    }

    private static String keyIdOf(AccessToken token) {
        return assertDoesNotThrow(() -> SignedJWT.parse(token.getValue()))
                .getHeader()
                .getKeyID();
    }

    private static TokenIntrospectionResponse introspect(ClientAuthentication client, AccessToken token)
            throws Exception {
        return TokenIntrospectionResponse.parse(
                new TokenIntrospectionRequest(server.getIntrospectionEndpointURI(), client, token)
                        .toHTTPRequest()
                        .send());
    }

    private boolean isActive(AccessToken token) throws Exception {
        return introspect(asService, token).toSuccessResponse().isActive();
    }

    private static void revoke(ClientAuthentication client, AccessToken token) throws Exception {
        new TokenRevocationRequest(server.getRevocationEndpointURI(), client, token)
                .toHTTPRequest()
                .send()
                .ensureStatusCode(200);
    }

    private static Response verify(AccessToken token) {
        return anonymous().auth().oauth2(token.getValue()).post("/api/v1/apps/verify");
    }
}
