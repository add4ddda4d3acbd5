package io.gatehouse.common.events;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.stores.KafkaLink;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Asks the brokers where topics and consumer groups stand. A topic that does not exist has no partitions. */
@Singleton
public class TopicOffsets {
    private final KafkaLink kafka;
    private final String prefix;

    TopicOffsets(KafkaLink kafka, @ConfigProperty(name = "gatehouse.kafka.topic-prefix") String prefix) {
        this.kafka = kafka;
        this.prefix = prefix;
    }

    /** Every record that Kafka has acknowledged by now is before these offsets, and every later one is not. */
    public Uni<TopicEnd> end(Topic topic) {
        String name = topic.under(prefix);
        return ask(admin -> admin.describeTopics(List.of(name)).allTopicNames())
                .map(found -> requireNonNull(found.get(name)))
                .chain(described -> latest(topic, described.partitions().size())
                        .map(ends -> new TopicEnd(described.topicId().toString(), ends)))
                .onFailure(TopicOffsets::isMissingTopic)
                .recoverWithItem(new TopicEnd("", Offsets.START));
    }

    /** The ends of the first so many partitions, in one call to each broker. */
    public Uni<Offsets> latest(Topic topic, int partitions) {
        return list(topic, partitions, OffsetSpec.latest());
    }

    /** The first record with this timestamp or a later one, or else the end. */
    public Uni<Offsets> atTime(Topic topic, Instant time, Offsets end) {
        return list(topic, end.partitions(), OffsetSpec.forTimestamp(Math.max(0, time.toEpochMilli())))
                .map(found -> Offsets.of(
                        end.partitions(),
                        partition -> found.at(partition) < 0 ? end.at(partition) : found.at(partition)));
    }

    /** The first record that is still kept. */
    public Uni<Offsets> earliest(Topic topic, int partitions) {
        return list(topic, partitions, OffsetSpec.earliest());
    }

    public Uni<Offsets> committed(String group, Topic topic, int partitions) {
        return ask(admin -> admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .map(commits -> Offsets.of(partitions, partition -> {
                    OffsetAndMetadata commit = commits.get(partitionOf(topic, partition));
                    return commit == null ? 0 : commit.offset();
                }));
    }

    /** Kafka refuses this while the group has members. */
    public Uni<Void> commit(String group, Topic topic, Offsets offsets) {
        return ask(admin -> admin.alterConsumerGroupOffsets(
                        group,
                        forEach(topic, offsets.partitions(), partition -> new OffsetAndMetadata(offsets.at(partition))))
                .all());
    }

    private Uni<Offsets> list(Topic topic, int partitions, OffsetSpec which) {
        return ask(admin -> admin.listOffsets(forEach(topic, partitions, partition -> which))
                        .all())
                .map(found -> Offsets.of(
                        partitions,
                        partition -> requireNonNull(found.get(partitionOf(topic, partition)))
                                .offset()));
    }

    private <T> Map<TopicPartition, T> forEach(Topic topic, int partitions, IntFunction<T> value) {
        return IntStream.range(0, partitions)
                .boxed()
                .collect(Collectors.toMap(partition -> partitionOf(topic, partition), value::apply));
    }

    private TopicPartition partitionOf(Topic topic, int partition) {
        return new TopicPartition(topic.under(prefix), partition);
    }

    private <T> Uni<T> ask(Function<Admin, KafkaFuture<T>> question) {
        return Uni.createFrom()
                .deferred(() -> Detached.join(kafka.monitor()
                        .guard(() -> Future.fromCompletionStage(
                                question.apply(kafka.admin()).toCompletionStage()))
                        .toCompletionStage()
                        .toCompletableFuture()));
    }

    private static boolean isMissingTopic(Throwable failure) {
        return Failures.causes(failure).anyMatch(UnknownTopicOrPartitionException.class::isInstance);
    }
}
