package io.gatehouse.token.authorizations;

import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Ends authorizations and access tokens. Each raises the app's version, and so voids what gateways have kept. */
@Singleton
public class Endings {
    /** A stream outlives the token that opened it, and goes on asking whether that holds. */
    private static final Optional<Duration> KEPT_PAST_EXPIRY = Optional.of(Duration.ofDays(1));

    private final Authorizations authorizations;
    private final AppCopies apps;
    private final DecisionCache cache;
    private final TokenVerifier verifier;
    private final Clock clock;

    Endings(Authorizations authorizations, AppCopies apps, DecisionCache cache, TokenVerifier verifier, Clock clock) {
        this.authorizations = authorizations;
        this.apps = apps;
        this.cache = cache;
        this.verifier = verifier;
        this.clock = clock;
    }

    @Produces
    @Singleton
    static OldRows expiredAuthorizations() {
        return OldRows.in("authorizations", "expires_at < $1", KEPT_PAST_EXPIRY);
    }

    @Produces
    @Singleton
    static OldRows expiredRevocations() {
        return OldRows.in("revoked_user_tokens", "expires_at < $1", KEPT_PAST_EXPIRY);
    }

    /** Revokes an access token alone, or a refresh token with all that it gave. Anything else is left as it is. */
    public Uni<Void> revoke(Secret token, Predicate<AppId> ownedByCaller) {
        return RefreshToken.parse(token)
                .map(refreshToken -> revoke(refreshToken, ownedByCaller))
                .orElseGet(() -> verifier.verify(token.reveal(), Audience.USER)
                        .chain(found -> found.filter(
                                        jwt -> ownedByCaller.test(KeyRef.in(jwt).appId()))
                                .map(this::revoke)
                                .orElse(Uni.createFrom().nullItem())))
                .onItem()
                .ifNotNull()
                .transformToUni(cache::enforce);
    }

    /** The caller holds a transaction and the authorization's lock, and has the app's change enforced after it. */
    Uni<AppCopy> end(Authorization authorization) {
        return apps.lock(authorization.app()).invoke(app -> {
            if (authorization.end(clock.instant())) {
                app.raiseVersion();
            }
        });
    }

    private Uni<AppCopy> revoke(RefreshToken token, Predicate<AppId> ownedByCaller) {
        return Panache.withTransaction(() -> authorizations
                .lockByFamily(token)
                .chain(found -> found == null || !ownedByCaller.test(found.app())
                        ? Uni.createFrom().nullItem()
                        : end(found)));
    }

    private Uni<AppCopy> revoke(JsonWebToken jwt) {
        RevokedUserToken revoked =
                new RevokedUserToken(jwt.getTokenID(), Instant.ofEpochSecond(jwt.getExpirationTime()));
        return Panache.withTransaction(() -> apps.lock(KeyRef.in(jwt).appId())
                .call(app -> Panache.getSession()
                        .chain(session -> session.find(RevokedUserToken.class, revoked.tokenId)
                                .chain(known -> known == null
                                        ? session.persist(revoked).invoke(app::raiseVersion)
                                        : Uni.createFrom().voidItem()))));
    }
}
