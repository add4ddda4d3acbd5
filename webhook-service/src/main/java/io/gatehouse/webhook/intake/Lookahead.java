package io.gatehouse.webhook.intake;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Offsets;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicOffsets;
import io.gatehouse.common.events.TopicReader;
import io.gatehouse.common.publishing.CloudEvents;
import io.gatehouse.common.publishing.Publication;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Lets other events pass a flood that is ahead of them in Kafka. Reading a record costs far less than storing it, so
 * this reads on through a backlog and stores only what is no part of a flood. {@link Intake} still takes every record
 * in its turn, and finds these already stored.
 */
@Singleton
class Lookahead {
    private static final int LARGE_BATCH = 200;
    private static final int BACKLOG = 2_000;
    private static final Duration SLOW_BATCH = Duration.ofSeconds(1);
    private static final Duration REST = Duration.ofSeconds(5);

    private final TopicOffsets offsets;
    private final TopicReader.Factory readers;
    private final KafkaClientService clients;
    private final CloudEvents cloudEvents;
    private final EventWriter writer;
    private final String group;
    private final String topic;
    private final BackgroundTask task;
    private final Clock clock;
    private final Map<Integer, Long> stored = new ConcurrentHashMap<>();

    /** When the batch in hand shows a backlog: at once if it is large, and otherwise when it has been slow. */
    private volatile Instant wantedFrom = Instant.MAX;

    private volatile Instant restUntil = Instant.MIN;

    // Touched by one pass at a time.
    private Floods floods = new Floods();
    private Offsets scanned = Offsets.START;
    private Set<TopicPartition> ours = Set.of();

    Lookahead(
            TopicOffsets offsets,
            TopicReader.Factory readers,
            KafkaClientService clients,
            CloudEvents cloudEvents,
            EventWriter writer,
            Groups groups,
            KafkaSender kafka,
            Clock clock,
            Vertx vertx) {
        this.clock = clock;
        this.offsets = offsets;
        this.readers = readers;
        this.clients = clients;
        this.cloudEvents = cloudEvents;
        this.writer = writer;
        this.group = groups.published;
        this.topic = kafka.nameOf(Topic.EVENTS);
        this.task = new BackgroundTask(
                "Reading ahead of a flood",
                vertx,
                Duration.ofMillis(500),
                () -> isWanted()
                        ? UniHelper.toUni(vertx.executeBlocking(this::pass, false))
                        : Uni.createFrom().voidItem());
    }

    /** Watches Intake take a batch. */
    Uni<Void> beside(ConsumerRecords<byte[], byte[]> records, Uni<Void> taking) {
        boolean large = records.count() >= LARGE_BATCH;
        wantedFrom = clock.instant().plus(large ? Duration.ZERO : SLOW_BATCH);
        return taking.invoke(() -> {
            records.forEach(record -> stored.put(record.partition(), record.offset() + 1));
            wantedFrom = Instant.MAX;
        });
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private boolean isWanted() {
        return clock.instant().isAfter(wantedFrom) && clock.instant().isAfter(restUntil);
    }

    private Offsets pass() {
        Offsets end = offsets.end(Topic.EVENTS).await().indefinitely().offsets();
        Set<TopicPartition> assigned = Set.copyOf(
                clients.getConsumer("published").getAssignments().await().indefinitely());
        if (!assigned.equals(ours)) {
            // What was another replica's has not been read, so the subjects in it are not known.
            ours = assigned;
            startOver();
        }
        Offsets taken = takenUpTo(end);
        if (taken.distanceTo(end) < BACKLOG) {
            startOver();
        } else {
            scan(taken.max(scanned), end);
        }
        return scanned;
    }

    private void startOver() {
        floods = new Floods();
        scanned = Offsets.START;
    }

    /** The partitions of other replicas count as taken. */
    private Offsets takenUpTo(Offsets end) {
        Offsets committed =
                offsets.committed(group, Topic.EVENTS, end.partitions()).await().indefinitely();
        return Offsets.of(
                end.partitions(),
                partition -> ours.contains(new TopicPartition(topic, partition))
                        ? Math.max(committed.at(partition), stored.getOrDefault(partition, 0L))
                        : end.at(partition));
    }

    private void scan(Offsets from, Offsets end) {
        try (TopicReader reader = readers.open()) {
            for (Offsets next = from; !next.reach(end); next = scanned) {
                TopicReader.Batch batch = reader.next(topic, next, end);
                Optional<List<Publication>> others = floods.othersIn(
                        batch.records().stream().flatMap(this::usable).toList());
                if (others.isEmpty()) {
                    restUntil = clock.instant().plus(REST);
                    return;
                }
                if (!others.get().isEmpty()) {
                    writer.store(others.get()).await().indefinitely();
                }
                scanned = batch.next();
            }
        }
    }

    private Stream<Publication> usable(ConsumerRecord<byte[], byte[]> record) {
        try {
            return Stream.of(cloudEvents.published(record, cloudEvents.open(record.headers(), record.value())));
        } catch (RuntimeException leftToIntake) {
            return Stream.empty();
        }
    }
}
