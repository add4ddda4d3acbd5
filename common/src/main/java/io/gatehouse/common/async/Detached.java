package io.gatehouse.common.async;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Waits for work that goes on whether or not the caller stays. The answer comes on the caller's own Vert.x context. */
public final class Detached {
    private Detached() {}

    public static <T> Uni<T> await(Uni<T> work) {
        return Uni.createFrom().deferred(() -> join(work.subscribeAsCompletionStage()));
    }

    /** Stops waiting with a {@link java.util.concurrent.TimeoutException}. */
    public static <T> Uni<T> await(Uni<T> work, Duration patience) {
        // The timeout goes on a copy, because completing the original would cancel the work.
        return Uni.createFrom()
                .deferred(() -> join(work.subscribeAsCompletionStage()
                        .copy()
                        .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)));
    }

    /** Mutiny's own delay would go on on another thread. */
    public static Uni<Void> pause(Duration time) {
        return await(Uni.createFrom().voidItem().onItem().delayIt().by(time));
    }

    /** For work that is already under way, and that any thread may complete. */
    public static <T> Uni<T> join(CompletableFuture<T> stage) {
        if (stage.isDone() && !stage.isCompletedExceptionally()) {
            return Uni.createFrom().item(stage.join());
        }
        return Uni.createFrom().deferred(() -> {
            Context context = Vertx.currentContext();
            Uni<T> answer = Uni.createFrom().completionStage(stage.copy());
            return context == null ? answer : answer.emitOn(task -> context.runOnContext(ignored -> task.run()));
        });
    }
}
