package io.gatehouse.registry.copies;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.SnapshotEvents;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.events.CloudEvent;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.restore.Recovery;
import io.gatehouse.common.restore.TopicHistory;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** After a restore, learns from the apps topic what has been lost. */
@Singleton
class RestoreRecovery implements Recovery {
    private final TopicHistory history;
    private final LostChanges lost;
    private final Pool database;
    private final Codec codec;
    private final Vertx vertx;

    private record Told(Object id, long version, Supplier<Uni<Void>> recovery) {}

    RestoreRecovery(TopicHistory history, LostChanges lost, Pool database, Codec codec, Vertx vertx) {
        this.history = history;
        this.lost = lost;
        this.database = database;
        this.codec = codec;
        this.vertx = vertx;
    }

    /** Only the latest snapshot of each counts: passing an earlier one would hide the next. */
    @Override
    public void recoverFrom(Instant since) {
        Map<Object, Told> latest = new LinkedHashMap<>();
        history.replay(Topic.APPS, since, event -> {
            read(event)
                    .ifPresent(told -> latest.merge(
                            told.id(), told, (one, other) -> one.version() < other.version() ? other : one));
            return Optional.empty();
        });
        latest.values().forEach(told -> Isolated.await(vertx, told.recovery()));
        // A follower may have been behind when the backup was taken.
        Sql.on(database)
                .change("UPDATE reconciliations SET after = NULL, turn_at = now()")
                .await()
                .indefinitely();
    }

    private Optional<Told> read(CloudEvent event) {
        return SnapshotEvents.read(
                event.type(),
                () -> codec.text(event.data()),
                codec,
                app -> new Told(app.appId(), app.version(), () -> lost.recover(app)),
                grant -> new Told(grant.grantId(), grant.version(), () -> lost.recover(grant)));
    }
}
