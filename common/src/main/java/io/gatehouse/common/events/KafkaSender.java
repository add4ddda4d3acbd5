package io.gatehouse.common.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.common.stores.KafkaLink;
import io.gatehouse.common.stores.StoreMonitor;
import io.gatehouse.common.tracing.RequestTraces;
import io.gatehouse.common.tracing.TraceSpan;
import io.gatehouse.common.tracing.Tracing;
import io.opentelemetry.api.trace.SpanKind;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Future;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Writes records to Kafka in the order given, and answers once every replica in sync has them. */
@Singleton
public class KafkaSender {

    private static final int DEADLINE_MS = 5_000;

    private final String prefix;
    private final Tracing tracing;
    private final StoreMonitor brokers;
    private final KafkaProducer<byte[], byte[]> producer;

    private final Map<String, HandOver> handOvers = new ConcurrentHashMap<>();

    KafkaSender(
            @Identifier("default-kafka-broker") Map<String, Object> broker,
            @ConfigProperty(name = "gatehouse.kafka.topic-prefix") String prefix,
            Tracing tracing,
            KafkaLink link) {
        Map<String, Object> settings = new HashMap<>(Map.of(
                ProducerConfig.ACKS_CONFIG,
                "all",
                ProducerConfig.LINGER_MS_CONFIG,
                0,
                // A lone record leaves at once. Those that come while a write is out share the next one.
                ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                1,
                ProducerConfig.BATCH_SIZE_CONFIG,
                64 * 1_024,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                DEADLINE_MS,
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                DEADLINE_MS,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                DEADLINE_MS));
        settings.putAll(broker);
        this.prefix = prefix;
        this.tracing = tracing;
        this.brokers = link.monitor();
        this.producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    public String nameOf(Topic topic) {
        return topic.under(prefix);
    }

    /** Finds the topic's partitions, which the first record would otherwise wait for. */
    public Uni<Void> locate(Topic topic) {
        return Uni.createFrom()
                .deferred(() -> Detached.join(CompletableFuture.runAsync(
                        () -> producer.partitionsFor(nameOf(topic)), Infrastructure.getDefaultWorkerPool())));
    }

    /** Sends a CloudEvent in structured mode. */
    public Uni<Void> send(Topic topic, String key, byte[] event) {
        return send(topic, key, event, RequestTraces.current());
    }

    Uni<Void> send(Topic topic, String key, byte[] event, @Nullable String cause) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(nameOf(topic), key.getBytes(UTF_8), event);
        record.headers().add("content-type", "application/cloudevents+json; charset=UTF-8".getBytes(UTF_8));
        return cause == null ? send(record) : Uni.createFrom().deferred(() -> sendTraced(record, cause));
    }

    public Uni<Void> send(ProducerRecord<byte[], byte[]> record) {
        return Uni.createFrom().deferred(() -> {
            CompletableFuture<Void> acknowledged = new CompletableFuture<>();
            brokers.guard(() -> Future.fromCompletionStage(submit(record, acknowledged)))
                    .onFailure(acknowledged::completeExceptionally);
            return Detached.join(acknowledged);
        });
    }

    private Uni<Void> sendTraced(ProducerRecord<byte[], byte[]> record, String cause) {
        TraceSpan span = tracing.under(cause, "send " + record.topic(), SpanKind.PRODUCER);
        record.headers()
                .remove(TraceIds.HEADER)
                .add(
                        TraceIds.HEADER,
                        requireNonNullElse(span.traceparent(), cause).getBytes(UTF_8));
        return send(record).onTermination().invoke((sent, failure, cancelled) -> span.end(failure == null));
    }

    private CompletableFuture<Void> submit(
            ProducerRecord<byte[], byte[]> record, CompletableFuture<Void> acknowledged) {
        handOvers
                .computeIfAbsent(record.topic(), topic -> new HandOver(producer, topic))
                .add(record, acknowledged);
        return acknowledged.orTimeout(DEADLINE_MS, TimeUnit.MILLISECONDS);
    }

    @PreDestroy
    void close() {
        handOvers.values().forEach(HandOver::stop);
        producer.close(Duration.ofSeconds(2));
    }
}
