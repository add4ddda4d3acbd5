package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.async.Detached;
import io.smallrye.mutiny.Uni;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Lets each caller have only a few calls under way. The others wait, and fail if the call before them does. */
final class Bulkhead {

    private final int perCaller;
    private final Map<Slot, CompletableFuture<Void>> lastInSlot = new ConcurrentHashMap<>();

    private record Slot(String caller, int number) {}

    Bulkhead(int perCaller) {
        this.perCaller = perCaller;
    }

    <T> Uni<T> inTurn(String caller, Supplier<Uni<T>> call) {
        return Uni.createFrom().deferred(() -> {
            Slot slot = new Slot(caller, ThreadLocalRandom.current().nextInt(perCaller));
            CompletableFuture<Void> mine = new CompletableFuture<>();
            CompletableFuture<Void> ahead = lastInSlot.put(slot, mine);
            return (ahead == null ? Uni.createFrom().voidItem() : Detached.join(ahead))
                    .chain(call::get)
                    .onTermination()
                    .invoke((answer, failure, cancelled) -> {
                        lastInSlot.remove(slot, mine);
                        if (failure == null) {
                            mine.complete(null);
                        } else {
                            mine.completeExceptionally(failure);
                        }
                    });
        });
    }
}
