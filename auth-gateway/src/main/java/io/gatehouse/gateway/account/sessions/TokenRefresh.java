package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.async.Detached;
import io.gatehouse.gateway.account.atproto.PdsGrants;
import io.gatehouse.gateway.account.atproto.Tokens;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeoutException;

/**
 * Keeps a session's access token fit for use. An empty result means that the session has ended. A failure is a 503,
 * after which the session is as it was.
 */
@Singleton
public class TokenRefresh {
    private static final Duration CALLERS_PATIENCE = Duration.ofSeconds(15);
    private static final Duration SAVE_PATIENCE = Duration.ofMinutes(5);

    private final Sessions sessions;
    private final SessionStore store;
    private final RefreshLock lock;
    private final PdsGrants grants;
    private final MeterRegistry metrics;
    private final Clock clock;

    /** Callers on one replica share an attempt, and none of them can cancel it. */
    private final AsyncCache<String, Optional<Session>> attempts = new AsyncCache<>(100_000, done -> Duration.ZERO);

    TokenRefresh(
            Sessions sessions,
            SessionStore store,
            RefreshLock lock,
            PdsGrants grants,
            MeterRegistry metrics,
            Clock clock) {
        this.sessions = sessions;
        this.store = store;
        this.lock = lock;
        this.grants = grants;
        this.metrics = metrics;
        this.clock = clock;
    }

    public Uni<Optional<Session>> ifDue(Session session) {
        Tokens tokens = session.grant().tokens();
        if (clock.instant().isBefore(tokens.renewAt())) {
            return Uni.createFrom().item(Optional.of(session));
        }
        return now(session)
                .onFailure(failure -> clock.instant().isBefore(tokens.expiresAt()))
                .recoverWithItem(Optional.of(session));
    }

    /** Replaces the access token that this copy of the session holds, unless someone already has. */
    public Uni<Optional<Session>> now(Session stale) {
        String token = stale.id() + stale.grant().tokens().access().sha256();
        return Detached.await(attempts.get(token, () -> attempt(stale)), CALLERS_PATIENCE)
                .onFailure(TimeoutException.class)
                .transform(late -> RemoteServers.unavailable(
                        stale.grant().server().issuer(), "The session's tokens are still being refreshed."));
    }

    /** The look-ups come before the lock, so that they use none of its lease. */
    private Uni<Optional<Session>> attempt(Session stale) {
        return grants.locate(stale.grant())
                .chain(located -> located.map(grant -> lock.holding(stale, () -> refreshUnlessDone(stale.with(grant))))
                        .orElseGet(() -> end(stale)))
                .onFailure()
                .invoke(failure -> {
                    count("failed");
                    Log.infof("The session %s was not refreshed: %s", stale.id(), failure.getMessage());
                })
                .onFailure()
                .transform(RemoteServers::asOutage);
    }

    private Uni<Optional<Session>> refreshUnlessDone(Session stale) {
        Tokens spent = stale.grant().tokens();
        return store.find(stale.user(), stale.sidHash()).chain(latest -> {
            boolean unchanged =
                    latest.filter(found -> found.grant().tokens().equals(spent)).isPresent();
            return unchanged ? refresh(stale) : Uni.createFrom().item(latest);
        });
    }

    private Uni<Optional<Session>> refresh(Session stale) {
        return grants.refresh(stale.grant())
                .chain(renewed -> renewed.map(grant -> save(stale.with(grant))).orElseGet(() -> end(stale)));
    }

    /** These tokens exist nowhere else and the old ones are spent, so a fault of Redis is waited out. */
    private Uni<Optional<Session>> save(Session renewed) {
        count("refreshed");
        return store.replace(renewed)
                .onFailure()
                .retry()
                .withBackOff(Duration.ofMillis(50), Duration.ofMillis(500))
                .expireIn(SAVE_PATIENCE.toMillis())
                .chain(saved -> saved
                        ? Uni.createFrom().item(Optional.of(renewed))
                        : grants.revoke(renewed.grant()).replaceWith(Optional.empty()));
    }

    private Uni<Optional<Session>> end(Session session) {
        count("revoked");
        return sessions.end(session, EndReason.REVOKED).replaceWith(Optional.empty());
    }

    private void count(String outcome) {
        metrics.counter("gatehouse.session.refreshes", "outcome", outcome).increment();
    }
}
