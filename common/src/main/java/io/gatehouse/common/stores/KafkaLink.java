package io.gatehouse.common.stores;

import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.common.annotation.Identifier;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;

/** The service's admin client, and through it the monitor of the brokers. */
@Singleton
public class KafkaLink {
    /** Longer than the monitor waits, because with no broker in reach this client does not fail any sooner. */
    private static final int DEADLINE_MS = 5_000;

    private final Admin admin;
    private final StoreMonitor monitor;

    KafkaLink(@Identifier("default-kafka-broker") Map<String, Object> broker, Vertx vertx, MeterRegistry meters) {
        Map<String, Object> settings = new HashMap<>(broker);
        settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, DEADLINE_MS);
        settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, DEADLINE_MS);
        this.admin = Admin.create(settings);
        this.monitor = new StoreMonitor("Kafka", vertx, this::probe, () -> {}).reportedAs("gatehouse.kafka.up", meters);
    }

    public Admin admin() {
        return admin;
    }

    public StoreMonitor monitor() {
        return monitor;
    }

    @PreDestroy
    void close() {
        monitor.stop();
        admin.close(Duration.ZERO);
    }

    private Future<?> probe() {
        return Future.fromCompletionStage(admin.describeCluster().clusterId().toCompletionStage());
    }
}
