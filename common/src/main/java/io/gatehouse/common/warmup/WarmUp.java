package io.gatehouse.common.warmup;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.stores.Sql;
import io.quarkus.arc.All;
import io.quarkus.logging.Log;
import io.quarkus.runtime.LaunchMode;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.health.api.AsyncHealthCheck;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/**
 * Keeps a replica out of service until each {@link Rehearsal} has succeeded. Past a limit it serves as it is, so that an
 * outage of Kafka or of another service keeps no replica away.
 */
@Readiness
@Singleton
class WarmUp implements AsyncHealthCheck {
    private static final String NAME = "The warm-up is over";
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(250);
    private static final String DATABASE = "the database";

    private final List<Rehearsal.Source> sources;
    private final Pool database;
    private final Ports ports;
    private final Vertx vertx;
    private final Duration limit;

    /** Why each has not succeeded yet. */
    private final Map<String, String> unfinished = new ConcurrentHashMap<>();

    private volatile boolean over;
    private volatile boolean stopped;

    WarmUp(
            @All List<Rehearsal.Source> sources,
            Pool database,
            Ports ports,
            Vertx vertx,
            @ConfigProperty(name = "gatehouse.warm-up-limit", defaultValue = "15s") Duration limit) {
        this.sources = sources;
        this.database = database;
        this.ports = ports;
        this.vertx = vertx;
        this.limit = limit;
    }

    @Override
    public Uni<HealthCheckResponse> call() {
        return Uni.createFrom()
                .item(HealthCheckResponse.named(NAME).status(over).build());
    }

    void start(@Observes StartupEvent startup) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("GATEHOUSE_WARM_UP_LIMIT must not be negative.");
        }
        if (TrainingRun.isThisProcess()) {
            TrainingRun.begin(() -> ports.awaitOwn().chain(() -> all(this::tryOnce)));
        } else if (limit.isZero() || LaunchMode.current() != LaunchMode.NORMAL) {
            over = true;
        } else {
            // No replica is ready without its database, so the limit counts from the first answer.
            untilDone(DATABASE, () -> Sql.on(database).change("SELECT FROM probes"))
                    .subscribe()
                    .with(answered -> rehearse());
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        stopped = true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Every outcome ends the warm-up.
    private void rehearse() {
        long began = System.nanoTime();
        CompletableFuture<Void> done = all(this::untilDone).subscribeAsCompletionStage();
        done.copy().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).whenComplete((all, late) -> {
            if (late != null && !stopped) {
                Log.warnf("Serving before the warm-up is done. Left over: %s", new TreeMap<>(unfinished));
            } else if (!stopped) {
                Log.infof("Warmed up in %d ms", TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began));
            }
            over = true;
        });
    }

    private Uni<Void> all(Function<Rehearsal, Uni<Void>> run) {
        return Uni.join()
                .all(sources.stream()
                        .flatMap(source -> source.rehearsals().stream())
                        .map(run)
                        .toList())
                .andFailFast()
                .replaceWithVoid();
    }

    private Uni<Void> tryOnce(Rehearsal rehearsal) {
        return isolated(rehearsal.work()).onFailure().recoverWithNull();
    }

    private Uni<Void> untilDone(Rehearsal rehearsal) {
        return untilDone(
                rehearsal.name(), () -> ports.requireOpen(rehearsal.calls()).chain(() -> isolated(rehearsal.work())));
    }

    private Uni<Void> untilDone(String name, Supplier<Uni<?>> work) {
        unfinished.put(name, "no answer");
        return isolated(work)
                .onFailure()
                .invoke(failure -> unfinished.put(name, failure.toString()))
                .onFailure()
                .call(() -> Detached.pause(BETWEEN_TRIES))
                .onFailure(failure -> !over && !stopped)
                .retry()
                .indefinitely()
                .invoke(() -> unfinished.remove(name))
                .onFailure()
                .recoverWithNull();
    }

    private Uni<Void> isolated(Supplier<Uni<?>> work) {
        return Isolated.on(vertx.getOrCreateContext(), () -> work.get().replaceWithVoid());
    }
}
