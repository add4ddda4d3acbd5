package io.gatehouse.webhook.delivery;

import io.gatehouse.common.apps.CopyLease;
import io.gatehouse.common.async.Retries;
import io.gatehouse.webhook.events.EarlyLease;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.WebhookQueue;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Sends deliveries that were leased as they were queued. That is done before anyone knows their webhooks, so the slots are
 * taken afterwards, and a delivery that finds none goes back to wait its turn.
 */
final class FirstAttempts {
    /** With more webhooks waiting or full than this, the scheduler alone decides whose turn it is. */
    private static final int MOST_BUSY = 128;

    private static final int MOST_LEASED = 512;

    /** A statement that took longer may have read an access that has been withdrawn since, so a claim must ask again. */
    private static final Duration FRESH = CopyLease.LENGTH.dividedBy(4);

    private final Leases leases;
    private final Slots slots;
    private final FairScheduler scheduler;
    private final InFlightJobs inFlight;
    private final int mostEach;
    private final AtomicInteger storing = new AtomicInteger();

    FirstAttempts(Leases leases, Slots slots, FairScheduler scheduler, InFlightJobs inFlight, int webhookConcurrency) {
        this.leases = leases;
        this.slots = slots;
        this.scheduler = scheduler;
        this.inFlight = inFlight;
        this.mostEach = (webhookConcurrency + 1) / 2;
    }

    /** Tells of each queue that has something left to claim. */
    Uni<FanOut.Stored> queue(
            Function<EarlyLease, Uni<FanOut.Stored>> store,
            BooleanSupplier stopping,
            Consumer<List<WebhookQueue>> onDue) {
        return Uni.createFrom()
                .deferred(() -> {
                    storing.incrementAndGet();
                    long began = System.nanoTime();
                    return store.apply(stopping.getAsBoolean() ? EarlyLease.NONE : terms())
                            .invoke(stored -> onDue.accept(stored.queues()))
                            .call(stored -> send(stored.leased(), System.nanoTime() - began < FRESH.toNanos())
                                    .invoke(onDue));
                })
                .onTermination()
                .invoke(storing::decrementAndGet);
    }

    /** Whether no lease is on its way to us. */
    boolean isIdle() {
        return storing.get() == 0;
    }

    /** A webhook with a backlog is left out, so that new deliveries do not pass its old ones. */
    private EarlyLease terms() {
        if (scheduler.waiting() > MOST_BUSY) {
            return EarlyLease.NONE;
        }
        Set<UUID> busy = new HashSet<>(slots.webhooksOver(mostEach));
        scheduler.waitingQueues().forEach(queue -> busy.add(queue.webhookId()));
        return busy.size() > MOST_BUSY ? EarlyLease.NONE : new EarlyLease(leases.length(), MOST_LEASED, mostEach, busy);
    }

    /** Gives the queues to which something went back. */
    private Uni<List<WebhookQueue>> send(List<EarlyLease.Taken> leased, boolean fresh) {
        List<Job> unsent = new ArrayList<>();
        for (EarlyLease.Taken taken : leased) {
            Job job = Job.of(taken);
            if (fresh && slots.take(job.queue(), 1) == 1) {
                var unused = inFlight.launch(job);
            } else {
                unsent.add(job);
            }
        }
        return unsent.isEmpty()
                ? Uni.createFrom().item(List.of())
                : Retries.untilDone(
                                "Giving back leases", leases.giveBack(unsent).replaceWithVoid())
                        .replaceWith(unsent.stream().map(Job::queue).distinct().toList());
    }
}
