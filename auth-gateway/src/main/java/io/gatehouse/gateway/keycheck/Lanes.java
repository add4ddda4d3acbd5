package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.async.Memo;
import io.smallrye.mutiny.Uni;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Lets each caller have only a few calls under way. The others wait, and fail if the call before them does. */
final class Lanes {

    private final int perCaller;
    private final Map<Lane, CompletableFuture<Void>> lastInLane = new ConcurrentHashMap<>();

    private record Lane(String caller, int number) {}

    Lanes(int perCaller) {
        this.perCaller = perCaller;
    }

    <T> Uni<T> inTurn(String caller, Supplier<Uni<T>> call) {
        return Uni.createFrom().deferred(() -> {
            Lane lane = new Lane(caller, ThreadLocalRandom.current().nextInt(perCaller));
            CompletableFuture<Void> mine = new CompletableFuture<>();
            CompletableFuture<Void> ahead = lastInLane.put(lane, mine);
            return (ahead == null ? Uni.createFrom().voidItem() : Memo.onCallersContext(ahead))
                    .chain(call::get)
                    .onTermination()
                    .invoke((answer, failure, cancelled) -> {
                        lastInLane.remove(lane, mine);
                        if (failure == null) {
                            mine.complete(null);
                        } else {
                            mine.completeExceptionally(failure);
                        }
                    });
        });
    }
}
