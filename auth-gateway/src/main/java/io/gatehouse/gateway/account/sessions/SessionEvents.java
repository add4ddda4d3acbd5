package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.identity.Did;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Tells Kafka of sessions. They live in Redis, so their events have no transaction to commit with. */
@Singleton
class SessionEvents {
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Outbox outbox;
    private final Pool database;

    record Data(
            UUID sessionId,
            UserId userId,
            Did did,
            Instant expiresAt,
            @Nullable EndReason reason) {}

    SessionEvents(Outbox outbox, Pool database) {
        this.outbox = outbox;
        this.database = database;
    }

    Uni<Void> started(Session session) {
        return tell("session.started", session, null);
    }

    Uni<Void> ended(Session session, EndReason reason) {
        return tell("session.ended", session, reason);
    }

    /** Never fails: signing out must work while PostgreSQL is away. */
    private Uni<Void> tell(String type, Session session, @Nullable EndReason reason) {
        Data data = new Data(session.id(), session.user(), session.grant().did(), session.expiresAt(), reason);
        Change change = Change.internal(Topic.AUTH, type, session.user().toString(), data);
        return Detached.await(outbox.add(database, List.of(change)).invoke(outbox::committed), PATIENCE)
                .onFailure()
                .invoke(failure -> Log.warnf("The event %s of %s may be lost: %s", type, session.id(), failure))
                .onFailure()
                .recoverWithNull();
    }
}
