package io.gatehouse.common.stores;

import io.gatehouse.common.errors.ApiException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Has a store take a write twice a second. One that is frozen or cut off refuses nothing, so each call to it would wait
 * out its deadline, and one that was demoted still answers reads, with data that is no longer current. So once it has
 * been silent for three seconds, or has refused the write, calls fail at once until it takes one again.
 */
public final class StoreMonitor {
    private static final Duration BEAT = Duration.ofMillis(500);

    /** Silence is counted in beats and not by the clock, so that a pause of our own is not held against the store. */
    private static final int SILENT_AFTER = 6;

    /** It may be only the probe's connection, or its broker, that is lost. So a second goes out early, and then a few. */
    private static final int SECOND_PROBE_AFTER = 2;

    private static final int MORE_PROBES_EACH = 10;

    private final String store;
    private final Context home;
    private final Duration beat;
    private final Supplier<Future<?>> probe;
    private final Runnable onSilence;
    private final Set<Promise<?>> waiting = ConcurrentHashMap.newKeySet();

    // Touched only on the home context.
    private final Set<Future<?>> unanswered = new HashSet<>();
    private int beatsWaited;

    private volatile State state = State.UNHEARD;
    private volatile boolean hasAnswered;
    private volatile boolean stopped;

    private enum State {
        /** The first answer may be slow only because we have just started. */
        UNHEARD,
        ANSWERING,
        /** Calls fail quickly by themselves, or the fault is the probe's alone. */
        REFUSING,
        SILENT,
        UNWRITABLE
    }

    /** How a probe says that the store answered, but takes no writes. */
    public static final class Unwritable extends RuntimeException {
        Unwritable(@Nullable String answer) {
            super(answer, null, false, false);
        }
    }

    /** The store's name opens a sentence. On silence, the caller may break off whatever {@link #guard} cannot reach. */
    public StoreMonitor(String store, Vertx vertx, Supplier<Future<?>> probe, Runnable onSilence) {
        this(store, vertx, BEAT, probe, onSilence);
    }

    StoreMonitor(String store, Vertx vertx, Duration beat, Supplier<Future<?>> probe, Runnable onSilence) {
        this.store = store;
        this.home = VertxContext.getRootContext(vertx.getOrCreateContext());
        this.beat = beat;
        this.probe = probe;
        this.onSilence = onSilence;
        home.runOnContext(first -> beat());
    }

    /** Makes the call unless the store is away, and stops waiting for it if the store falls silent meanwhile. */
    public <T> Future<T> guard(Supplier<Future<T>> call) {
        Promise<T> outcome = Promise.promise();
        // Listed before the look at the state, so that a silence which begins in between cannot miss it.
        waiting.add(outcome);
        outcome.future().onComplete(settled -> waiting.remove(outcome));
        if (isAway()) {
            outcome.tryFail(ApiException.unavailable(store));
        } else {
            attempt(call).onComplete(outcome::tryComplete, outcome::tryFail);
        }
        return outcome.future();
    }

    public boolean isSilent() {
        return state == State.SILENT;
    }

    /** Whether calls fail at once. */
    public boolean isAway() {
        State now = state;
        return now == State.SILENT || now == State.UNWRITABLE;
    }

    boolean hasAnswered() {
        return hasAnswered;
    }

    /** Adds a gauge that is 1 while the store answers. */
    public StoreMonitor reportedAs(String gauge, MeterRegistry meters) {
        Gauge.builder(gauge, () -> state == State.ANSWERING ? 1 : 0).register(meters);
        return this;
    }

    public void stop() {
        stopped = true;
    }

    private void beat() {
        if (stopped) {
            return;
        }
        beatsWaited = unanswered.isEmpty() ? 0 : beatsWaited + 1;
        if (beatsWaited == SILENT_AFTER && state != State.UNHEARD) {
            fallSilent();
        }
        if (beatsWaited == SECOND_PROBE_AFTER || beatsWaited % MORE_PROBES_EACH == 0) {
            Future<?> sent = attempt(probe::get);
            unanswered.add(sent);
            sent.onComplete(settled -> home.runOnContext(ignored -> heard(sent)));
        }
        // Not a periodic timer, which would make up for a pause with a burst of beats.
        home.owner().setTimer(beat.toMillis(), next -> beat());
    }

    private void heard(Future<?> sent) {
        if (sent.succeeded()) {
            if (state != State.ANSWERING && state != State.UNHEARD) {
                Log.infof("%s is back", store);
            }
            state = State.ANSWERING;
            hasAnswered = true;
            unanswered.clear();
        } else if (unanswered.remove(sent) && !stopped) {
            refused(sent.cause());
        }
    }

    private void refused(Throwable cause) {
        if (cause instanceof Unwritable && state != State.UNWRITABLE) {
            Log.warnf(
                    "%s takes no writes, so calls to it fail until its name leads to one that does: %s",
                    store, cause.getMessage());
            state = State.UNWRITABLE;
        } else if (state == State.ANSWERING) {
            Log.warnf("%s is away: %s", store, cause);
            state = State.REFUSING;
        }
    }

    private void fallSilent() {
        if (!isSilent()) {
            Log.warnf("%s has fallen silent, so calls to it fail at once until it answers", store);
        }
        state = State.SILENT;
        waiting.forEach(call -> call.tryFail(ApiException.unavailable(store)));
        onSilence.run();
    }

    private static <T> Future<T> attempt(Supplier<? extends Future<? extends T>> call) {
        return Future.succeededFuture().compose(start -> call.get().map(answer -> answer));
    }
}
