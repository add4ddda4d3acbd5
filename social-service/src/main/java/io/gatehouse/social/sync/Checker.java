package io.gatehouse.social.sync;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.accounts.Checks;
import io.gatehouse.social.store.Steps;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Works through the queue of checks, a few at a time, so that no account and no PDS can take all the turns. */
@Startup
@Singleton
class Checker {

    private static final int URGENT_AT_ONCE = 12;
    private static final int SLOW_AT_ONCE = 4;

    /** Within the minute for which a check is this replica's. */
    private static final Duration DEADLINE = Duration.ofSeconds(50);

    private final Map<Checks.Turn, CompletableFuture<Void>> running = new ConcurrentHashMap<>();
    private final Checks checks;
    private final Comparisons comparisons;
    private final MeterRegistry metrics;
    private final Context home;
    private final BackgroundTask task;

    Checker(Checks checks, Comparisons comparisons, MeterRegistry metrics, Vertx vertx) {
        this.checks = checks;
        this.comparisons = comparisons;
        this.metrics = metrics;
        this.home = vertx.getOrCreateContext();
        this.task = new BackgroundTask(
                "Checking repositories",
                vertx,
                Duration.ofMillis(500),
                () -> fill(true).chain(() -> fill(false)));
        checks.onAdded(task::wake);
    }

    /** A check that is cut off keeps its leases for a while, and callers would have to wait for those. */
    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
        CompletableFuture.allOf(running.values().toArray(CompletableFuture[]::new))
                .completeOnTimeout(null, 2, TimeUnit.SECONDS)
                .join();
    }

    private Uni<Void> fill(boolean urgent) {
        int places = urgent ? URGENT_AT_ONCE : SLOW_AT_ONCE;
        List<Checks.Turn> alike = running.keySet().stream()
                .filter(turn -> turn.urgent() == urgent)
                .toList();
        List<String> busy = Stream.concat(
                        running.keySet().stream().map(turn -> turn.check().did()),
                        alike.stream()
                                .map(Checks.Turn::pds)
                                .filter(pds -> alike.stream()
                                                .filter(turn -> turn.pds().equals(pds))
                                                .count()
                                        > places / 4))
                .toList();
        return Steps.when(
                alike.size() < places,
                () -> checks.take(urgent, busy)
                        .invoke(taken -> taken.ifPresent(this::start))
                        .chain(taken -> Steps.when(taken.isPresent(), () -> fill(urgent))));
    }

    private void start(Checks.Turn turn) {
        CompletableFuture<Void> over = new CompletableFuture<>();
        running.put(turn, over);
        Isolated.on(home, () -> attempt(turn))
                .eventually(() -> {
                    running.remove(turn);
                    over.complete(null);
                    task.wake();
                })
                .subscribe()
                .with(
                        done -> {},
                        failure -> Log.warnf(
                                "%s will be made again, as its end was not stored: %s", turn.check(), failure));
    }

    private Uni<Void> attempt(Checks.Turn turn) {
        return Uni.createFrom()
                .deferred(() -> comparisons.carryOut(turn.check(), turn.urgent()))
                .ifNoItem()
                .after(DEADLINE)
                .fail()
                .onItemOrFailure()
                .transformToUni((done, failure) -> {
                    metrics.counter("gatehouse.repository.checks", "outcome", failure == null ? "done" : "failed")
                            .increment();
                    return failure == null ? checks.finish(turn) : postpone(turn, failure);
                });
    }

    private Uni<Void> postpone(Checks.Turn turn, Throwable failure) {
        if (failure instanceof ApiException refusal) {
            Log.infof("%s failed at attempt %d: %s", turn.check(), turn.attempts() + 1, refusal.sentence());
            return checks.postpone(turn, refusal.retryAfter().orElse(Duration.ZERO));
        }
        Log.warnf(failure, "%s failed at attempt %d.", turn.check(), turn.attempts() + 1);
        return checks.postpone(turn, Duration.ZERO);
    }
}
