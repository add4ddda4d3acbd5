package io.gatehouse.webhook.intake;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.events.TopicOffsets;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.publishing.Publication;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.events.CurrentCopies;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.events.WideFanOuts;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Stores events from Kafka under copies that have caught up with them, and sees each fan-out to its end. */
@Startup
@Singleton
class EventWriter {
    private static final String OLDEST =
            "SELECT coalesce(date_part('epoch', now() - min(created_at)), 0) FROM fan_outs";

    private final CurrentCopies copies;
    private final TopicOffsets offsets;
    private final Pool database;
    private final FanOut fanOut;
    private final Dispatcher dispatcher;
    private final JobQueue<List<WebhookQueue>> wideFanOuts;
    private final BackgroundTask measuring;

    /** A consumer takes longer than this to find that its topic was made anew. */
    private final AsyncCache<Topic, TopicEnd> topics = new AsyncCache<>(1, end -> Duration.ofSeconds(1));

    private volatile double oldestFanOutSeconds;

    EventWriter(
            CurrentCopies copies,
            TopicOffsets offsets,
            Pool database,
            FanOut fanOut,
            Dispatcher dispatcher,
            Vertx vertx,
            MeterRegistry meters) {
        this.copies = copies;
        this.offsets = offsets;
        this.database = database;
        this.fanOut = fanOut;
        this.dispatcher = dispatcher;
        this.wideFanOuts = new JobQueue<>("fan_outs", database, vertx, WideFanOuts::step, this::handOver);
        this.measuring = new BackgroundTask(
                "Measuring the fan-outs",
                vertx,
                Duration.ofSeconds(10),
                () -> Sql.on(database).one(OLDEST, row -> row.getDouble(0)).invoke(age -> oldestFanOutSeconds = age));
        Gauge.builder("gatehouse.fanout.age", () -> oldestFanOutSeconds)
                .baseUnit("seconds")
                .register(meters);
    }

    /** The records were fetched before the copies catch up, so no change that came before one of them is missed. */
    Uni<Void> store(List<Publication> batch) {
        return Uni.combine()
                .all()
                .unis(copies.caughtUp(), topics.get(Topic.EVENTS, () -> offsets.end(Topic.EVENTS)))
                .with((caughtUp, events) -> events)
                // First attempts leave under what this statement reads, and catching up may itself have been slow.
                .call(copies::leased)
                .chain(events -> dispatcher.queue(lease -> fanOut.store(database, batch, events.topicId(), lease)))
                .invoke(stored -> {
                    if (stored.deferred()) {
                        wideFanOuts.wake();
                    }
                })
                .replaceWithVoid();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        wideFanOuts.stop();
        measuring.stop();
    }

    /** Keeps pace with the dispatcher, or a later event's delivery would wait behind all of this one's. */
    private Uni<Void> handOver(List<WebhookQueue> queues) {
        dispatcher.wake(queues);
        return dispatcher.isCrowded()
                ? Detached.pause(Duration.ofSeconds(1))
                : Uni.createFrom().voidItem();
    }
}
