package io.gatehouse.token.authorizations;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.OAuthScope;
import io.gatehouse.common.oauth.UserToken;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.signing.SigningKeys;
import io.smallrye.jwt.build.Jwt;
import io.smallrye.jwt.build.JwtClaimsBuilder;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Decides what goes into the tokens that an app gets for a user. */
@Singleton
class UserTokens {
    private final SigningKeys signingKeys;
    private final Clock clock;
    private final String issuer;

    UserTokens(SigningKeys signingKeys, Clock clock, @ConfigProperty(name = "gatehouse.public-url") String issuer) {
        this.signingKeys = signingKeys;
        this.clock = clock;
        this.issuer = issuer;
    }

    /** Only the first ID token has the nonce (OpenID Connect Core, section 12.2), and the handle, which can change. */
    record Due(
            Authorization authorization,
            Decision client,
            Rights rights,
            @Nullable RefreshToken refreshToken,
            boolean first) {}

    AccessToken sign(Due due) {
        Instant now = clock.instant();
        Instant expiry = AccessToken.expiry(now, due.client().validUntil());
        Secret access = signingKeys.sign(accessToken(due).issuedAt(now).expiresAt(expiry));
        return AccessToken.bearer(access, OAuthScope.write(due.rights()), now, expiry)
                .with(
                        due.refreshToken() == null ? null : due.refreshToken().text(),
                        due.rights().hasScope(OAuthScope.OPENID)
                                ? signingKeys.sign(idToken(due).issuedAt(now).expiresAt(now.plus(AccessToken.LIFETIME)))
                                : null);
    }

    private JwtClaimsBuilder accessToken(Due due) {
        KeyRef key = due.client().key();
        return about(due.authorization())
                .audience(Audience.USER)
                .claim("client_id", key.appId().value())
                .claim("key_id", key.keyId().toString())
                .claim("act", Map.of("sub", key.appId().value()))
                .claim(UserToken.AUTHORIZATION_CLAIM, due.authorization().id().toString())
                .claim("scope", String.join(" ", due.rights().scopes()))
                .claim("capabilities", due.rights().capabilities());
    }

    private JwtClaimsBuilder idToken(Due due) {
        Authorization authorization = due.authorization();
        JwtClaimsBuilder claims = about(authorization)
                .audience(authorization.app().value())
                .claim("auth_time", authorization.authTime().getEpochSecond());
        if (due.first()) {
            authorization.nonce().ifPresent(nonce -> claims.claim("nonce", nonce));
            authorization
                    .handle()
                    .filter(handle -> due.rights().hasCapability(OAuthScope.IDENTITY))
                    .ifPresent(
                            handle -> claims.claim("preferred_username", handle).claim("handle", handle));
        }
        return claims;
    }

    private JwtClaimsBuilder about(Authorization authorization) {
        return Jwt.issuer(issuer).subject(authorization.user().toString()).claim("did", authorization.did());
    }
}
