package io.gatehouse.gateway.oauth;

import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** The grant types by which an app gets tokens for a user (RFC 6749, sections 4.1.3 and 6). */
@Singleton
class UserGrantTypes {
    static final String CODE = "authorization_code";
    static final String REFRESH = "refresh_token";

    private final ServiceClient tokenService;

    UserGrantTypes(ServiceClient.Factory services) {
        this.tokenService = services.to("token");
    }

    static boolean include(@Nullable String grantType) {
        return CODE.equals(grantType) || REFRESH.equals(grantType);
    }

    Uni<AccessToken> trade(KeyRef client, OAuthForm form) {
        return CODE.equals(form.get("grant_type"))
                ? tokenService.post("/internal/authorizations/redemptions", redemption(client, form), AccessToken.class)
                : tokenService.post(
                        "/internal/authorizations/refreshes",
                        new TokenOrders.Refresh(client, new Secret(form.require("refresh_token")), form.get("scope")),
                        AccessToken.class);
    }

    Uni<Void> revoke(AppId client, OAuthForm form) {
        return tokenService.tell(
                HttpMethod.POST,
                "/internal/authorizations/revocations",
                new TokenOrders.Revoke(client, new Secret(form.require("token").strip())));
    }

    private static TokenOrders.Redeem redemption(KeyRef client, OAuthForm form) {
        return new TokenOrders.Redeem(
                client,
                new Secret(form.require("code")),
                form.require("redirect_uri"),
                challengeOf(form.require("code_verifier")));
    }

    private static String challengeOf(String verifier) {
        try {
            return CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(verifier))
                    .getValue();
        } catch (IllegalArgumentException malformed) {
            throw ApiException.badRequest(
                    "invalid_grant", "A code_verifier has 43 to 128 letters, digits and the signs - . _ ~");
        }
    }
}
