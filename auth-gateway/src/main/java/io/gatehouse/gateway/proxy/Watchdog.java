package io.gatehouse.gateway.proxy;

import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Breaks off a relay whose caller has left, in which nothing has moved for too long, or whose caller may no longer use
 * the route. One serves one event loop, with one timer for all of its relays.
 */
final class Watchdog {

    private static final long BETWEEN_LOOKS_MILLIS = 100;
    private static final long BETWEEN_CHECKS_NANOS = Duration.ofSeconds(1).toNanos();

    /** A revocation must end a stream within 5 s, even one that cannot be checked. */
    private static final long LONGEST_UNCONFIRMED_NANOS =
            Duration.ofMillis(4_500).toNanos();

    /** Buffers of megabytes hide a slow reader's progress, so it gets as long as an idle connection does. */
    private static final long PATIENCE_WITH_CALLER_NANOS = Duration.ofMinutes(3).toNanos();

    private final Set<Watch> watches = new HashSet<>();

    Watchdog(Vertx vertx) {
        vertx.setPeriodic(BETWEEN_LOOKS_MILLIS, timer -> {
            long now = System.nanoTime();
            List.copyOf(watches).forEach(watch -> watch.look(now));
        });
    }

    /** The check fails with a refusal if the caller has lost the right, and with anything else if it cannot tell. */
    void watch(Relay relay, Duration patience, Supplier<Uni<?>> check) {
        Watch watch = new Watch(relay, patience, check, System.nanoTime());
        watches.add(watch);
        relay.over().onComplete(over -> watches.remove(watch));
    }

    private static final class Watch {

        private final Relay relay;
        private final Duration patience;
        private final Supplier<Uni<?>> check;
        private final Context context = Vertx.currentContext();
        private long progress;
        private long movedAt;
        private long checkedAt;
        private long confirmedAt;

        Watch(Relay relay, Duration patience, Supplier<Uni<?>> check, long now) {
            this.relay = relay;
            this.patience = patience;
            this.check = check;
            this.movedAt = now;
            this.checkedAt = now;
            this.confirmedAt = now;
        }

        void look(long now) {
            if (relay.progress() != progress || relay.isWebSocket()) {
                progress = relay.progress();
                movedAt = now;
            }
            if (relay.callerHasLeft()) {
                relay.abandon();
            } else if (relay.waitsForCaller()
                    && now - movedAt >= Math.max(patience.toNanos(), PATIENCE_WITH_CALLER_NANOS)) {
                relay.breakOff(new TimeoutException("The caller stopped reading"));
            } else if (!relay.waitsForCaller() && now - movedAt >= patience.toNanos()) {
                relay.breakOff(new TimeoutException("The upstream fell silent"));
            } else if (relay.awaitsResultOfWrite()) {
                confirmedAt = now;
            } else if (now - confirmedAt >= LONGEST_UNCONFIRMED_NANOS) {
                relay.breakOff(new IllegalStateException("The caller's rights could not be confirmed"));
            } else if (now - checkedAt >= BETWEEN_CHECKS_NANOS) {
                checkedAt = now;
                confirm(now);
            }
        }

        private void confirm(long askedAt) {
            Isolated.on(context, () -> check.get().replaceWithVoid())
                    .emitOn(task -> context.runOnContext(ignored -> task.run()))
                    .subscribe()
                    .with(stillAdmitted -> confirmedAt = Math.max(confirmedAt, askedAt), failure -> {
                        if (failure instanceof ApiException refusal && refusal.status() < 500) {
                            relay.breakOff(refusal);
                        }
                    });
        }
    }
}
