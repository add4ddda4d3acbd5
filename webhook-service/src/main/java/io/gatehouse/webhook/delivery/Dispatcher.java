package io.gatehouse.webhook.delivery;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.EarlyLease;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The worker of one replica. Each round records what has landed, then leases and sends what the free slots allow. */
@Startup
@Singleton
public class Dispatcher {

    private static final int ROUND_SIZE = 512;

    /** A retry sooner than this has a timer. The sweeper finds the others. */
    private static final Duration SOON = Duration.ofSeconds(10);

    private static final Duration GATHERING = Duration.ofMillis(25);

    private final Leases leases;
    private final DueQueues dueQueues;
    private final Recorder recorder;
    private final Vertx vertx;
    private final Duration stopWait;
    private final Slots slots;
    private final FairScheduler scheduler;
    private final BackgroundTask rounds;
    private final InFlightJobs inFlight;
    private final FirstAttempts firstAttempts;
    private final Sweeper sweeper;
    private final CountDownLatch drained = new CountDownLatch(1);

    private final AtomicBoolean gathering = new AtomicBoolean();
    private volatile boolean stopping;

    Dispatcher(
            Leases leases,
            DueQueues dueQueues,
            Sender sender,
            Recorder recorder,
            DeliverySettings settings,
            Vertx vertx,
            Clock clock,
            MeterRegistry meters) {
        this.leases = leases;
        this.dueQueues = dueQueues;
        this.recorder = recorder;
        this.vertx = vertx;
        this.stopWait = settings.deadline().plusSeconds(2);
        this.slots = new Slots(settings.webhookConcurrency(), settings.appConcurrency(), settings.replicaConcurrency());
        this.scheduler = new FairScheduler(slots);
        this.rounds = new BackgroundTask("Delivering", vertx, Duration.ofSeconds(1), this::round);
        this.inFlight = new InFlightJobs(slots, sender, meters, this::announce);
        this.firstAttempts = new FirstAttempts(leases, slots, scheduler, inFlight, settings.webhookConcurrency());
        this.sweeper = new Sweeper(dueQueues, vertx, clock, meters, this::wake);
    }

    /** Says that these queues have work due, so that it need not wait for the sweeper. */
    public void wake(List<WebhookQueue> due) {
        if (!due.isEmpty()) {
            due.forEach(scheduler::add);
            rounds.wake();
        }
    }

    public Uni<Void> wake(AppId app) {
        return dueQueues.of(app).invoke(this::wake).replaceWithVoid();
    }

    /** Has events stored, and takes on their deliveries. It goes on if the caller leaves, since a lease must be used. */
    public Uni<FanOut.Stored> queue(Function<EarlyLease, Uni<FanOut.Stored>> store) {
        return Detached.await(firstAttempts.queue(store, () -> stopping, this::wake));
    }

    /** Whether a queue that is announced now would wait several rounds for its turn. */
    public boolean isCrowded() {
        return scheduler.waiting() > 4 * ROUND_SIZE;
    }

    /** Sends what is due in these queues, within the usual caps, and waits for the results. */
    public Uni<List<Result>> runNow(AppId app, Predicate<WebhookQueue> which, int limit) {
        return dueQueues
                .of(app)
                .chain(due -> detached(
                        () -> claim(scheduler.share(due.stream().filter(which).toList(), limit))));
    }

    /** Sends one event to one webhook, ahead of its queue, and waits for the result. */
    Uni<List<Result>> sendNow(WebhookQueue queue, Supplier<Uni<LoggedEvent>> event) {
        return detached(() -> {
            if (slots.take(queue, 1) == 0) {
                throw ApiException.tooManyRequests(
                        "This webhook has as many requests open as it may.", Duration.ofSeconds(1));
            }
            return launch(Map.of(queue, 1), event.get().chain(stored -> leases.leaseNew(queue, stored)));
        });
    }

    /** Takes no more work, and lets what is in flight end and be recorded, so that a restart sends nothing twice. */
    void stop(@Observes ShutdownEvent shutdown) throws InterruptedException {
        stopping = true;
        sweeper.stop();
        rounds.wake();
        if (!isIdle() && !drained.await(stopWait.toMillis(), TimeUnit.MILLISECONDS)) {
            Log.warnf("Stopping with %d results unrecorded. Those deliveries will be sent again.", slots.taken());
        }
        rounds.stop();
    }

    /** A success that nothing waits for is recorded a little later, together with others. */
    private void announce(Result landed) {
        Job job = landed.job();
        if (!landed.delivered() || job.ordered() || job.isTest() || scheduler.isWaiting(job.queue())) {
            rounds.wake();
        } else if (!gathering.getAndSet(true)) {
            after(GATHERING, () -> gathering.set(false));
        }
    }

    private boolean isIdle() {
        return firstAttempts.isIdle() && slots.taken() == 0;
    }

    private Uni<?> round() {
        return inFlight.record(this::record).chain(() -> {
            if (stopping && isIdle()) {
                drained.countDown();
            }
            return claim(stopping ? Map.of() : scheduler.takeTurns(ROUND_SIZE));
        });
    }

    private Uni<?> record(List<Result> results) {
        return recorder.record(results).invoke(this::wake).invoke(() -> results.forEach(this::followUp));
    }

    /** An ordered delivery that has ended has made the next of its subject due. */
    private void followUp(Result result) {
        if (result.job().ordered() && !(result.outcome() instanceof Outcome.Retry)) {
            scheduler.add(result.job().queue());
        }
        awaitRetry(result);
    }

    private void awaitRetry(Result result) {
        if (result.outcome() instanceof Outcome.Retry retry && retry.after().compareTo(SOON) < 0) {
            WebhookQueue queue = result.job().queue();
            after(retry.after(), () -> scheduler.add(queue));
        }
    }

    private Uni<List<CompletableFuture<Result>>> claim(Map<WebhookQueue, Integer> shares) {
        if (shares.isEmpty()) {
            return Uni.createFrom().item(List.of());
        }
        return launch(
                shares,
                leases.claim(shares, sweeper.leasesCanBeTrusted())
                        .invoke(claim -> planNextTurns(shares, claim))
                        .map(Leases.Claim::jobs));
    }

    /** A queue that filled its share may have more. A throttled one rests first. */
    private void planNextTurns(Map<WebhookQueue, Integer> shares, Leases.Claim claim) {
        Map<WebhookQueue, Integer> unfilled = new LinkedHashMap<>(shares);
        claim.jobs().forEach(job -> unfilled.merge(job.queue(), -1, Integer::sum));
        // Those that a cut left empty-handed go first.
        shares.keySet().stream()
                .filter(queue -> claim.cut() || Objects.equals(unfilled.get(queue), 0))
                .sorted(Comparator.comparing(queue -> !Objects.equals(unfilled.get(queue), shares.get(queue))))
                .forEach(scheduler::add);
        claim.blocked().forEach(scheduler::add);
        claim.rests().forEach((queue, rest) -> {
            scheduler.rest(queue);
            after(rest, () -> scheduler.resume(queue));
        });
    }

    /** Each job keeps one of the slots that were taken for the lease, and the rest go back. */
    private Uni<List<CompletableFuture<Result>>> launch(Map<WebhookQueue, Integer> taken, Uni<List<Job>> lease) {
        Map<WebhookQueue, Integer> unused = new HashMap<>(taken);
        return lease.invoke(jobs -> jobs.forEach(job -> unused.merge(job.queue(), -1, Integer::sum)))
                .map(jobs -> jobs.stream().map(inFlight::launch).toList())
                .eventually(() -> {
                    unused.forEach(slots::release);
                    rounds.wake();
                });
    }

    /** Goes on if the caller hangs up, since a lease that is taken must be used. */
    private static Uni<List<Result>> detached(Supplier<Uni<List<CompletableFuture<Result>>>> launch) {
        return Detached.await(Uni.createFrom().deferred(launch::get)).chain(launched -> Detached.join(allOf(launched)));
    }

    private static CompletableFuture<List<Result>> allOf(List<CompletableFuture<Result>> results) {
        return CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> results.stream().map(CompletableFuture::join).toList());
    }

    private void after(Duration wait, Runnable step) {
        vertx.setTimer(wait.toMillis() + 1, due -> {
            step.run();
            rounds.wake();
        });
    }
}
