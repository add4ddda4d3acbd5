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
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How many records of this replica's partitions are not yet committed. The brokers are asked, because a consumer's
 * own figure stands still while it is paused, which is just when the lag grows.
 */
@Startup
@Singleton
class ConsumerLag {

    private static final Duration INTERVAL = Duration.ofSeconds(10);
    private static final Duration DEADLINE = Duration.ofSeconds(5);

    private final KafkaClientService clients;
    private final Admin admin;
    private final MultiGauge lag;
    private final BackgroundTask task;

    ConsumerLag(KafkaClientService clients, KafkaLink kafka, Vertx vertx, MeterRegistry meters) {
        this.clients = clients;
        this.admin = kafka.admin();
        this.lag = MultiGauge.builder("gatehouse.consumer.lag").register(meters);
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
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        for (String channel : clients.getConsumerChannels()) {
            long behind = 0;
            for (KafkaConsumer<?, ?> consumer : clients.getConsumers(channel)) {
                behind += behind(consumer);
            }
            rows.add(MultiGauge.Row.of(Tags.of("channel", channel), behind));
        }
        lag.register(rows, true);
        return rows.size();
    }

    /** No figure is better than an old one. */
    private void forget() {
        lag.register(List.of(), true);
    }

    private long behind(KafkaConsumer<?, ?> consumer) throws ExecutionException, InterruptedException {
        Set<TopicPartition> partitions = consumer.getAssignments().await().atMost(DEADLINE);
        Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(
                        String.valueOf(consumer.configuration().get("group.id")))
                .partitionsToOffsetAndMetadata()
                .get();
        Map<TopicPartition, Long> done = offsets(partitions, OffsetSpec.earliest());
        committed.forEach(
                (partition, commit) -> done.merge(partition, commit == null ? 0 : commit.offset(), Math::max));
        return offsets(partitions, OffsetSpec.latest()).entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - done.getOrDefault(end.getKey(), 0L)))
                .sum();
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
