package io.gatehouse.webhook.delivery;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.webhook.events.WebhookQueue;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** Looks each second for due work that nobody announced: late retries, and what other replicas left. */
final class Sweeper {

    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration OUTAGE = Duration.ofSeconds(3);
    private static final Duration SETTLING = Duration.ofSeconds(5);

    private final Leases leases;
    private final Clock clock;
    private final Consumer<List<WebhookQueue>> onDue;
    private final BackgroundTask task;

    private volatile Instant lastAnswer = Instant.EPOCH;
    private volatile Instant steadySince = Instant.EPOCH;
    private volatile double oldestDueSeconds;

    Sweeper(Leases leases, Vertx vertx, Clock clock, MeterRegistry meters, Consumer<List<WebhookQueue>> onDue) {
        this.leases = leases;
        this.clock = clock;
        this.onDue = onDue;
        this.task = new BackgroundTask("Looking for due deliveries", vertx, INTERVAL, this::sweep);
        Gauge.builder("gatehouse.delivery.queue.age", this, sweeper -> sweeper.oldestDueSeconds)
                .baseUnit("seconds")
                .register(meters);
    }

    /**
     * Whether an expired lease means a dead replica. Just after an outage of the database it may instead mean a live
     * one that has a success to record, and it gets the time to do so.
     */
    boolean leasesCanBeTrusted() {
        Instant now = clock.instant();
        return now.isBefore(lastAnswer.plus(OUTAGE)) && now.isAfter(steadySince.plus(SETTLING));
    }

    void stop() {
        task.stop();
    }

    private Uni<?> sweep() {
        return leases.dueQueues().invoke(due -> {
            Instant now = clock.instant();
            if (now.isAfter(lastAnswer.plus(OUTAGE))) {
                steadySince = now;
            }
            lastAnswer = now;
            oldestDueSeconds = due.stream()
                    .mapToDouble(Leases.DueQueue::overdueSeconds)
                    .max()
                    .orElse(0);
            onDue.accept(due.stream().map(Leases.DueQueue::queue).toList());
        });
    }
}
