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
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Looks each second for due work that nobody announced. Late retries are found as they fall due. What other replicas
 * left is found by going round the queues, a page at a time.
 */
final class Sweeper {

    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration OUTAGE = Duration.ofSeconds(3);
    private static final Duration SETTLING = Duration.ofSeconds(5);

    private static final UUID FIRST = new UUID(0, 0);

    private final DueQueues queues;
    private final Clock clock;
    private final Consumer<List<WebhookQueue>> onDue;
    private final BackgroundTask task;

    private volatile Instant lastAnswer = Instant.EPOCH;
    private volatile Instant steadySince = Instant.EPOCH;
    private volatile double oldestDueSeconds;

    // Touched by one sweep at a time.
    private UUID lastQueue = FIRST;
    private double oldestThisRound;
    private Instant lastRetry = Instant.EPOCH;

    Sweeper(DueQueues queues, Vertx vertx, Clock clock, MeterRegistry meters, Consumer<List<WebhookQueue>> onDue) {
        this.queues = queues;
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
        return queues.headsAfter(lastQueue)
                .invoke(this::goRound)
                .invoke(this::noteAnswer)
                .chain(this::findRetries);
    }

    private void noteAnswer() {
        Instant now = clock.instant();
        if (now.isAfter(lastAnswer.plus(OUTAGE))) {
            steadySince = now;
        }
        lastAnswer = now;
    }

    private void goRound(List<DueQueues.Seen> heads) {
        announce(heads);
        oldestThisRound = heads.stream()
                .filter(head -> head.queue() != null)
                .mapToDouble(head -> head.overdue().toMillis() / 1000.0)
                .reduce(oldestThisRound, Math::max);
        if (heads.size() < DueQueues.PAGE) {
            lastQueue = FIRST;
            oldestDueSeconds = oldestThisRound;
            oldestThisRound = 0;
        } else {
            lastQueue = heads.get(heads.size() - 1).webhookId();
            oldestDueSeconds = Math.max(oldestDueSeconds, oldestThisRound);
        }
    }

    private Uni<Void> findRetries() {
        return queues.retriesAfter(lastRetry).chain(retries -> {
            announce(retries);
            if (!retries.isEmpty()) {
                lastRetry = retries.get(retries.size() - 1).dueAt();
            }
            return retries.size() < DueQueues.PAGE || lastAnswer.plus(INTERVAL).isBefore(clock.instant())
                    ? Uni.createFrom().voidItem()
                    : findRetries();
        });
    }

    private void announce(List<DueQueues.Seen> seen) {
        onDue.accept(
                seen.stream().flatMap(one -> Stream.ofNullable(one.queue())).toList());
    }
}
