package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;

/** The jobs between their lease and their record. Each holds its slot all that time, which bounds the memory. */
final class InFlightJobs {

    private final Slots slots;
    private final Sender sender;
    private final Consumer<Result> onLanding;
    private final Map<DeliveryStatus, Timer> timers = new EnumMap<>(DeliveryStatus.class);
    private final Queue<Landed> landed = new ConcurrentLinkedQueue<>();

    private record Landed(Result result, CompletableFuture<Result> recorded) {}

    InFlightJobs(Slots slots, Sender sender, MeterRegistry meters, Consumer<Result> onLanding) {
        this.slots = slots;
        this.sender = sender;
        this.onLanding = onLanding;
        Gauge.builder("gatehouse.delivery.in.flight", slots, Slots::taken).register(meters);
        for (DeliveryStatus outcome :
                List.of(DeliveryStatus.DELIVERED, DeliveryStatus.RETRYING, DeliveryStatus.DEAD_LETTERED)) {
            timers.put(outcome, meters.timer("gatehouse.delivery.attempts", "outcome", outcome.label()));
        }
    }

    /** Sends a job whose slot is already taken. The answer comes once the result is recorded. */
    CompletableFuture<Result> launch(Job job) {
        CompletableFuture<Result> recorded = new CompletableFuture<>();
        slots.fill(job.queue(), job.size());
        sender.attempt(job).subscribe().with(result -> {
            observe(result);
            landed.add(new Landed(result, recorded));
            onLanding.accept(result);
        });
        return recorded;
    }

    /** Hands over the results so far. If that fails they are kept, and handed over again next time. */
    Uni<Void> record(Function<List<Result>, Uni<?>> recorder) {
        List<Landed> batch = List.copyOf(landed);
        if (batch.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        return recorder.apply(batch.stream().map(Landed::result).toList())
                .invoke(() -> batch.forEach(recorded -> finish(landed.remove())))
                .replaceWithVoid();
    }

    private void finish(Landed landing) {
        Job job = landing.result().job();
        slots.empty(job.queue(), job.size());
        landing.recorded().complete(landing.result());
    }

    private void observe(Result result) {
        Attempt attempt = result.attempt();
        if (attempt != null) {
            requireNonNull(timers.get(attempt.outcome())).record(attempt.durationMs(), TimeUnit.MILLISECONDS);
            Log.debugf(
                    "delivery=%s attempt=%d outcome=%s status=%s error=%s",
                    result.job().id(), attempt.number(), attempt.outcome(), attempt.statusCode(), attempt.errorKind());
        }
    }
}
