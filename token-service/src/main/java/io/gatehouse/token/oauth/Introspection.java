package io.gatehouse.token.oauth;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.common.oauth.UserToken;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.GrantCopies;
import io.gatehouse.token.authorizations.Authorization;
import io.gatehouse.token.authorizations.Authorizations;
import io.gatehouse.token.decisions.Decisions;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonObject;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Says whether a key or a token holds at this moment (RFC 7662), from PostgreSQL and never from a cache. */
@Singleton
class Introspection {

    private static final Map<String, Object> INACTIVE = Map.of("active", false);

    private final Decisions decisions;
    private final GrantCopies grants;
    private final TokenVerifier verifier;
    private final Authorizations authorizations;
    private final Clock clock;

    Introspection(
            Decisions decisions,
            GrantCopies grants,
            TokenVerifier verifier,
            Authorizations authorizations,
            Clock clock) {
        this.decisions = decisions;
        this.grants = grants;
        this.verifier = verifier;
        this.authorizations = authorizations;
        this.clock = clock;
    }

    Uni<Map<String, Object>> of(Secret token) {
        if (ApiKeys.isWellFormed(token)) {
            return decisions
                    .identify(token.sha256())
                    .chain(key -> key.map(this::ofKey).orElseGet(Introspection::inactive));
        }
        if (token.reveal().startsWith(TokenOrders.REFRESH_PREFIX)) {
            return authorizations
                    .behind(token)
                    .chain(found -> found.map(this::ofRefreshToken).orElseGet(Introspection::inactive));
        }
        return verifier.verify(token.reveal(), Audience.PARTNER, Audience.USER, Audience.INTERNAL)
                .chain(jwt -> jwt.map(this::ofJwt).orElseGet(Introspection::inactive));
    }

    private Uni<Map<String, Object>> ofKey(KeyRef key) {
        return decisions.on(key).map(decision -> {
            if (!decision.admitsAt(clock.instant())) {
                return INACTIVE;
            }
            Map<String, Object> answer = active(decision.usable(decision.rights()));
            answer.putAll(Map.of(
                    "sub",
                    key.appId(),
                    "client_id",
                    key.appId(),
                    "key_id",
                    key.keyId(),
                    "app_status",
                    decision.appStatus()));
            Optional.ofNullable(decision.validUntil()).ifPresent(end -> answer.put("exp", end.getEpochSecond()));
            return answer;
        });
    }

    /** It has no rights to show, so that a service which looks only at those cannot take it for an access token. */
    private Uni<Map<String, Object>> ofRefreshToken(Authorization held) {
        return decisions
                .on(KeyRef.keyless(held.app()))
                .map(app -> app.admitsAt(clock.instant())
                        ? Map.of(
                                "active",
                                true,
                                "token_type",
                                "refresh_token",
                                "sub",
                                held.user(),
                                "did",
                                held.did(),
                                "client_id",
                                held.app(),
                                "exp",
                                held.expiresAt().getEpochSecond(),
                                "app_status",
                                app.appStatus())
                        : INACTIVE);
    }

    private Uni<Map<String, Object>> ofJwt(JsonWebToken jwt) {
        Rights issued = Caller.rightsIn(jwt);
        if (!jwt.containsClaim("key_id")) {
            return Uni.createFrom().item(describe(jwt, issued));
        }
        return decisions.on(KeyRef.in(jwt)).chain(decision -> {
            if (!decision.admitsAt(clock.instant()) || decision.revokedTokens().contains(jwt.getTokenID())) {
                return inactive();
            }
            return stillGranted(jwt, issued).map(granted -> {
                Rights rights = jwt.containsClaim("act")
                        // Its scopes are those that key and grant share, and do not say whether each of them writes.
                        ? issued.within(decision.usable(decision.rights()))
                        : decision.usable(issued.within(decision.rights()));
                Map<String, Object> answer = describe(jwt, rights);
                answer.put("app_status", decision.appStatus());
                return granted ? answer : INACTIVE;
            });
        });
    }

    private Uni<Boolean> stillGranted(JsonWebToken jwt, Rights issued) {
        if (!jwt.containsClaim("act")) {
            return Uni.createFrom().item(true);
        }
        if (UserToken.is(jwt)) {
            return authorizations.behind(UserToken.in(jwt, Rights.NONE)).map(Optional::isPresent);
        }
        return Panache.withSession(() -> grants.delegatedBy(
                        UserId.of(jwt.getSubject()), KeyRef.in(jwt).appId(), Rights.NONE))
                .map(granted -> granted.cover(issued))
                .onFailure(ApiException.class)
                .recoverWithItem(false);
    }

    private static Map<String, Object> describe(JsonWebToken jwt, Rights rights) {
        Map<String, Object> answer = active(rights);
        Stream.of("iss", "sub", "iat", "exp", "jti", "client_id", "key_id", "did")
                .filter(jwt::containsClaim)
                .forEach(name -> answer.put(name, jwt.getClaim(name)));
        answer.put("aud", String.join(" ", jwt.getAudience()));
        jwt.<JsonObject>claim("act").ifPresent(actor -> answer.put("act", Map.of("sub", actor.getString("sub"))));
        return answer;
    }

    private static Map<String, Object> active(Rights rights) {
        Map<String, Object> answer = new LinkedHashMap<>();
        answer.put("active", true);
        answer.put("token_type", "Bearer");
        answer.put("scope", String.join(" ", rights.scopes()));
        answer.put("capabilities", rights.capabilities());
        return answer;
    }

    private static Uni<Map<String, Object>> inactive() {
        return Uni.createFrom().item(INACTIVE);
    }
}
