package io.gatehouse.common.events;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.KafkaLink;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.vertx.UniHelper;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How many records of this replica's partitions are not yet committed, and how old the first of them is. The brokers
 * are asked, because a consumer's own figure stands still while it is paused, which is just when the lag grows.
 */
@Startup
@Singleton
class ConsumerLag {

    private static final Duration INTERVAL = Duration.ofSeconds(10);
    private static final Duration DEADLINE = Duration.ofSeconds(5);

    private final KafkaClientService clients;
    private final Admin admin;
    private final TopicReader.Factory readers;
    private final Clock clock;
    private final MultiGauge lag;
    private final MultiGauge age;
    private final BackgroundTask task;

    /** The records of one partition from {@code first} up to {@code end}. */
    private record Unread(TopicPartition partition, long first, long end) {}

    ConsumerLag(
            KafkaClientService clients,
            KafkaLink kafka,
            TopicReader.Factory readers,
            Clock clock,
            Vertx vertx,
            MeterRegistry meters) {
        this.clients = clients;
        this.admin = kafka.admin();
        this.lag = MultiGauge.builder("gatehouse.consumer.lag").register(meters);
        this.readers = readers;
        this.clock = clock;
        this.age =
                MultiGauge.builder("gatehouse.consumer.age").baseUnit("seconds").register(meters);
        this.task = new BackgroundTask(
                "Measuring the consumers' lag",
                vertx,
                INTERVAL,
                () -> UniHelper.toUni(vertx.executeBlocking(this::measure, false))
                        .onFailure()
                        .invoke(this::forget));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private int measure() throws ExecutionException, InterruptedException {
        List<MultiGauge.Row<?>> lags = new ArrayList<>();
        List<MultiGauge.Row<?>> ages = new ArrayList<>();
        for (String channel : clients.getConsumerChannels()) {
            List<Unread> unread = new ArrayList<>();
            for (KafkaConsumer<?, ?> consumer : clients.getConsumers(channel)) {
                unread.addAll(unreadBy(consumer));
            }
            Tags tags = Tags.of("channel", channel);
            lags.add(MultiGauge.Row.of(
                    tags,
                    unread.stream().mapToLong(some -> some.end() - some.first()).sum()));
            ages.add(MultiGauge.Row.of(tags, secondsSinceOldest(unread)));
        }
        lag.register(lags, true);
        age.register(ages, true);
        return lags.size();
    }

    /** No figure is better than an old one. */
    private void forget() {
        lag.register(List.of(), true);
        age.register(List.of(), true);
    }

    private double secondsSinceOldest(List<Unread> unread) {
        if (unread.isEmpty()) {
            return 0;
        }
        long now = clock.millis();
        try (TopicReader reader = readers.open()) {
            return (now
                            - unread.stream()
                                    .flatMap(some -> reader.at(some.partition(), some.first()).stream())
                                    .mapToLong(ConsumerRecord::timestamp)
                                    .reduce(now, Math::min))
                    / 1000.0;
        }
    }

    private List<Unread> unreadBy(KafkaConsumer<?, ?> consumer) throws ExecutionException, InterruptedException {
        Set<TopicPartition> partitions = consumer.getAssignments().await().atMost(DEADLINE);
        Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(
                        String.valueOf(consumer.configuration().get("group.id")))
                .partitionsToOffsetAndMetadata()
                .get();
        Map<TopicPartition, Long> done = offsets(partitions, OffsetSpec.earliest());
        committed.forEach(
                (partition, commit) -> done.merge(partition, commit == null ? 0 : commit.offset(), Math::max));
        return offsets(partitions, OffsetSpec.latest()).entrySet().stream()
                .map(end -> new Unread(end.getKey(), done.getOrDefault(end.getKey(), 0L), end.getValue()))
                .filter(some -> some.first() < some.end())
                .toList();
    }

    private Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec which)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        admin.listOffsets(partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)))
                .all()
                .get()
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }
}
