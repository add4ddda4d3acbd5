package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.async.AsyncCache;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Waits a while for work that goes on whether or not the caller stays. */
public final class Detached {
    private Detached() {}

    /** Answers on the subscriber's context, or fails with a {@link java.util.concurrent.TimeoutException}. */
    public static <T> Uni<T> await(Uni<T> work, Duration patience) {
        return Uni.createFrom().deferred(() -> {
            CompletableFuture<T> outcome = new CompletableFuture<>();
            work.subscribe().with(outcome::complete, outcome::completeExceptionally);
            return AsyncCache.onCallersContext(outcome.orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS));
        });
    }
}
