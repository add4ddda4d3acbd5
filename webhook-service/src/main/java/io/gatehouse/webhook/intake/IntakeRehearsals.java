package io.gatehouse.webhook.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.publishing.CloudEvents;
import io.gatehouse.common.publishing.Publication;
import io.gatehouse.common.warmup.OwnPort;
import io.gatehouse.common.warmup.Rehearsal;
import io.gatehouse.common.warmup.SharedRehearsals;
import io.gatehouse.webhook.events.CurrentCopies;
import io.gatehouse.webhook.events.FanOut;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Goes through an event's way in, and publishes and keeps nothing. */
@Singleton
class IntakeRehearsals implements Rehearsal.Source {
    private static final String EVENT = """
            {"specversion":"1.0","id":"%s","source":"urn:gatehouse:rehearsal","type":"%s","audience":"app:%s","data":0}""";

    private final CloudEvents cloudEvents;
    private final CurrentCopies copies;
    private final FanOut fanOut;
    private final Pool database;
    private final Catalog catalog;
    private final SharedRehearsals shared;
    private final OwnPort own;
    private final Clock clock;

    IntakeRehearsals(
            CloudEvents cloudEvents,
            CurrentCopies copies,
            FanOut fanOut,
            Pool database,
            Catalog catalog,
            SharedRehearsals shared,
            OwnPort own,
            Clock clock) {
        this.cloudEvents = cloudEvents;
        this.copies = copies;
        this.fanOut = fanOut;
        this.database = database;
        this.catalog = catalog;
        this.shared = shared;
        this.own = own;
        this.clock = clock;
    }

    @Override
    public List<Rehearsal> rehearsals() {
        return List.of(
                Rehearsal.of("storing an event", this::store),
                Rehearsal.of("the copies of apps", copies::caughtUp),
                Rehearsal.of(
                        "a request",
                        () -> own.post("/api/v1/events", "Authorization", "Bearer none", "{}", 401),
                        own.address()),
                shared.writingTo(Topic.EVENTS));
    }

    /** For an app that does not exist, in a transaction that is rolled back. */
    private Uni<?> store() {
        String record = EVENT.formatted(Ids.next(), catalog.eventTypes().get(0).name(), AppId.random());
        Publication event =
                cloudEvents.check(cloudEvents.open(new RecordHeaders(), record.getBytes(UTF_8)), clock.instant());
        return database.withConnection(connection -> connection
                .begin()
                .chain(transaction -> Uni.createFrom()
                        .deferred(() -> fanOut.store(connection, List.of(event)))
                        .eventually(transaction::rollback)));
    }
}
