package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.atproto.PdsGrant;
import io.gatehouse.gateway.account.atproto.PdsGrants;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts, finds and ends sessions. */
@Singleton
public class Sessions {
    private static final int MAX_PER_USER = 100;
    private static final int MAX_USER_AGENT = 300;
    private static final Duration REVOCATION_PATIENCE = Duration.ofSeconds(5);

    private final SessionStore store;
    private final SessionEvents events;
    private final PdsGrants grants;
    private final SessionSettings settings;
    private final Clock clock;

    Sessions(SessionStore store, SessionEvents events, PdsGrants grants, SessionSettings settings, Clock clock) {
        this.store = store;
        this.events = events;
        this.grants = grants;
        this.settings = settings;
        this.clock = clock;
    }

    /** The user's live sessions, newest first. */
    public Uni<List<Session>> of(UserId user) {
        return store.all(user).map(all -> all.stream().filter(this::lives).toList());
    }

    Uni<Optional<Session>> find(Sid sid) {
        return store.find(sid.user(), sid.hash()).map(found -> found.filter(this::lives));
    }

    Uni<Void> start(Sid sid, PdsGrant grant, @Nullable String userAgent, String address) {
        Instant now = clock.instant();
        Session session = new Session(
                Ids.next(), sid.hash(), storable(userAgent), address, now, now.plus(settings.lifetime()), grant);
        return makeRoom(sid.user()).chain(() -> store.add(session)).chain(() -> events.started(session));
    }

    /** Ends the sessions here first, so that no fault of a PDS can keep one alive. */
    Uni<Void> end(List<Session> sessions, EndReason reason) {
        List<Uni<Void>> endings =
                sessions.stream().map(session -> end(session, reason)).toList();
        return endings.isEmpty()
                ? Uni.createFrom().voidItem()
                : Uni.join().all(endings).andFailFast().replaceWithVoid();
    }

    Uni<Void> end(Session session, EndReason reason) {
        Uni<Void> ending = store.take(session)
                .chain(taken -> taken.map(last -> events.ended(last, reason).chain(() -> revoke(last.grant())))
                        .orElseGet(Uni.createFrom()::voidItem));
        // Tokens that have left Redis are revoked even if the caller has gone.
        return Detached.await(ending, REVOCATION_PATIENCE.multipliedBy(3));
    }

    private Uni<Void> revoke(PdsGrant grant) {
        return Detached.await(grants.revoke(grant), REVOCATION_PATIENCE)
                .onFailure()
                .recoverWithNull();
    }

    private Uni<Void> makeRoom(UserId user) {
        return store.all(user).chain(all -> {
            List<Session> expired =
                    all.stream().filter(session -> !lives(session)).toList();
            List<Session> surplus =
                    all.stream().filter(this::lives).skip(MAX_PER_USER - 1).toList();
            return end(expired, EndReason.EXPIRED).chain(() -> end(surplus, EndReason.REPLACED));
        });
    }

    private boolean lives(Session session) {
        return session.livesAt(clock.instant());
    }

    private static @Nullable String storable(@Nullable String userAgent) {
        return userAgent == null
                ? null
                : userAgent
                        .substring(0, Math.min(userAgent.length(), MAX_USER_AGENT))
                        .replaceAll("[^ -~]", "?");
    }
}
