package io.gatehouse.token.oauth;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.TokenSubject;
import io.gatehouse.common.keys.TokenSubject.Purpose;
import io.gatehouse.common.oauth.UserToken;
import io.gatehouse.token.apps.GrantCopies;
import io.gatehouse.token.authorizations.Authorizations;
import io.gatehouse.token.decisions.Decisions;
import io.gatehouse.token.keys.StoredKeys;
import io.gatehouse.token.signing.SigningKeys;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.jwt.build.Jwt;
import io.smallrye.jwt.build.JwtClaimsBuilder;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Decides what goes into each JWT. */
@Singleton
class Issuer {

    private final Decisions decisions;
    private final GrantCopies grants;
    private final SigningKeys signingKeys;
    private final Catalog catalog;
    private final Clock clock;
    private final String issuer;
    private final StoredKeys keys;
    private final Authorizations authorizations;

    Issuer(
            Decisions decisions,
            GrantCopies grants,
            SigningKeys signingKeys,
            Catalog catalog,
            Clock clock,
            @ConfigProperty(name = "gatehouse.public-url") String issuer,
            StoredKeys keys,
            Authorizations authorizations) {
        this.decisions = decisions;
        this.grants = grants;
        this.signingKeys = signingKeys;
        this.catalog = catalog;
        this.clock = clock;
        this.issuer = issuer;
        this.keys = keys;
        this.authorizations = authorizations;
    }

    AccessToken forClient(Clients.Client client) {
        return sign(
                Jwt.subject(client.id())
                        .claim("client_id", client.id())
                        .groups(client.role())
                        .audience(Audience.INTERNAL),
                Rights.NONE,
                null);
    }

    Uni<AccessToken> forSubject(TokenSubject subject) {
        KeyRef key = subject.key();
        return key == null
                ? Uni.createFrom().item(forPerson(subject))
                : decisions
                        .on(key)
                        .invoke(this::requireAdmitted)
                        .chain(decision ->
                                forApp(subject, decision, decision.rights().overriddenBy(subject.scopes(), null)));
    }

    /** The JWT that the app would have got by naming the user itself, within the rights of the access token. */
    Uni<AccessToken> forUserToken(UserToken token) {
        return decisions
                .on(token.key())
                .invoke(this::requireAdmitted)
                .chain(decision -> authorizations
                        .behind(token)
                        .map(found -> found.orElseThrow(() -> ApiException.forbidden(
                                "authorization_ended",
                                "The user has withdrawn this access, or the token was revoked.")))
                        .map(live -> new TokenSubject(
                                Purpose.TEAM_SERVICE,
                                CallerRole.APP,
                                token.key(),
                                live.user(),
                                live.did(),
                                null,
                                token.needs()))
                        .chain(subject -> forApp(subject, decision, token.rights())));
    }

    /** A user acts for themselves with every right that they could grant an app; an operator has them all. */
    private AccessToken forPerson(TokenSubject subject) {
        JwtClaimsBuilder claims = claimsFor(subject)
                .subject(
                        subject.user() == null ? subject.role() : subject.user().toString());
        return sign(
                claims,
                switch (subject.role()) {
                    case CallerRole.OPERATOR -> catalog.everything();
                    case CallerRole.USER -> catalog.selfService();
                    default -> Rights.NONE;
                },
                null);
    }

    private Uni<AccessToken> forApp(TokenSubject subject, Decision decision, Rights presented) {
        AppId app = decision.key().appId();
        Rights rights = decision.rights().within(presented);
        JwtClaimsBuilder claims = claimsFor(subject)
                .claim("client_id", app.value())
                .claim("key_id", decision.key().keyId().toString());
        if (subject.purpose() == Purpose.TEAM_SERVICE) {
            claims.claim("client_name", decision.appName());
        }
        UserId user = subject.user();
        if (user == null) {
            claims.subject(app.value()).claim("primary_key", decision.primary());
            return switch (subject.purpose()) {
                case CORE -> forCore(claims, decision.key(), rights);
                // The gateway works out what this one can be used for, each time that it is.
                case PARTNER -> Uni.createFrom().item(sign(claims, rights, decision.validUntil()));
                case TEAM_SERVICE ->
                    Uni.createFrom().item(sign(claims, decision.usable(rights), decision.validUntil()));
            };
        }
        claims.subject(user.toString()).claim("act", Map.of("sub", app.value()));
        return Panache.withSession(
                        () -> grants.delegatedBy(user, app, requireNonNullElse(subject.needs(), Rights.NONE)))
                .map(granted -> sign(claims, decision.usable(rights).within(granted), decision.validUntil()));
    }

    /** Only the gateway holds this one, and sends it on only after checking the key, so it keeps its full life. */
    private Uni<AccessToken> forCore(JwtClaimsBuilder claims, KeyRef ref, Rights rights) {
        return Panache.withSession(() -> keys.get(ref))
                .map(key -> sign(
                        claims.claim("key_line", key.line().toString()).claim("narrowed", key.narrowed()),
                        rights,
                        null));
    }

    private void requireAdmitted(Decision decision) {
        if (!decision.admitsAt(clock.instant())) {
            throw ApiException.forbidden(
                    "key_not_active", "The key or its app was revoked or paused while this request was under way.");
        }
    }

    private static JwtClaimsBuilder claimsFor(TokenSubject subject) {
        JwtClaimsBuilder claims =
                Jwt.audience(subject.purpose() == Purpose.PARTNER ? Audience.PARTNER : Audience.INTERNAL);
        if (subject.purpose() == Purpose.CORE) {
            claims.groups(subject.role());
        }
        if (subject.role().equals(CallerRole.OPERATOR)) {
            claims.claim("operator", true);
        }
        return subject.did() == null ? claims : claims.claim("did", subject.did());
    }

    private AccessToken sign(JwtClaimsBuilder claims, Rights rights, @Nullable Instant keyExpiry) {
        Instant now = clock.instant();
        Instant expiry = AccessToken.expiry(now, keyExpiry);
        String scope = String.join(" ", rights.scopes());
        claims.issuer(issuer)
                .issuedAt(now)
                .expiresAt(expiry)
                .claim("scope", scope)
                .claim("capabilities", rights.capabilities());
        return AccessToken.bearer(signingKeys.sign(claims), scope, now, expiry);
    }
}
