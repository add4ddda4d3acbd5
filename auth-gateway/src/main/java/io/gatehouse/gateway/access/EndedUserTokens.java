package io.gatehouse.gateway.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.UserToken;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Finds the access tokens whose authorization has ended. That is for good, so each is remembered until it expires. */
@Singleton
class EndedUserTokens {
    private final DownstreamTokens downstreamTokens;
    private final AuthFailures failures;
    private final Cache<String, Boolean> ended = Caffeine.newBuilder()
            .maximumSize(50_000)
            .expireAfterWrite(AccessToken.LIFETIME)
            .build();

    EndedUserTokens(DownstreamTokens downstreamTokens, AuthFailures failures) {
        this.downstreamTokens = downstreamTokens;
        this.failures = failures;
    }

    /** Comes before the count, so that whoever holds a dead token cannot use up its app's limit. */
    void refuseIfKnown(AccessRequest attempt, JsonWebToken token) {
        if (ended.getIfPresent(token.getTokenID()) != null) {
            throw failures.of(attempt, KeyRef.in(token), AuthFailureReason.AUTHORIZATION_ENDED);
        }
    }

    /** Asks token-service once for each version of the app. */
    Uni<?> refuseIfEnded(AccessRequest attempt, JsonWebToken token, Decision decision) {
        return downstreamTokens
                .kept(UserToken.in(token, Rights.NONE), decision.version())
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 403)
                .transform(failure -> {
                    AuthFailureReason reason = AuthFailureReason.ofExchange((ApiException) failure);
                    if (reason.code().equals(UserToken.ENDED)) {
                        ended.put(token.getTokenID(), true);
                    }
                    return failures.of(attempt, decision.key(), reason);
                });
    }
}
