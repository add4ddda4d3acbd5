package io.gatehouse.common.async;

import io.quarkus.logging.Log;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Background work that runs when woken and on a timer, never twice at once, and again if woken while it ran. */
public final class BackgroundTask {

    private final String name;
    private final Context home;
    private final Supplier<Uni<?>> work;
    private final long timer;

    // Touched only on the home context.
    private boolean running;
    private boolean wanted;
    private boolean failing;

    private volatile boolean stopped;

    public BackgroundTask(String name, Vertx vertx, Duration interval, Supplier<Uni<?>> work) {
        this.name = name;
        this.home = VertxContext.getRootContext(vertx.getOrCreateContext());
        this.work = work;
        this.timer = vertx.setPeriodic(interval.toMillis(), tick -> home.runOnContext(ignored -> run()));
    }

    /** After a failure only the timer tries again, so that an outage is not hammered. */
    public void wake() {
        home.runOnContext(ignored -> {
            if (!failing) {
                run();
            }
        });
    }

    public void stop() {
        stopped = true;
        home.owner().cancelTimer(timer);
    }

    private void run() {
        wanted = running;
        if (running || stopped) {
            return;
        }
        running = true;
        Isolated.on(home, () -> work.get().replaceWithVoid()).subscribe().with(done -> finish(null), this::finish);
    }

    private void finish(@Nullable Throwable failure) {
        home.runOnContext(ignored -> {
            if (failure != null && !failing && !stopped) {
                Log.warnf("%s failed, and will be tried again: %s", name, failure);
            }
            failing = failure != null;
            running = false;
            if (wanted && !failing) {
                run();
            }
        });
    }
}
