package io.gatehouse.gateway.proxy;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the connections to one upstream. A caller may hold as many as are still free, so each further slow caller
 * leaves half of what it found, and the last quarter is only for callers that hold none. Past that it waits its turn.
 */
final class ConnectionShares {

    /** Shared in the same way. */
    private static final int WAITING_PLACES = 2_048;

    private static final CompletableFuture<Void> AT_ONCE = CompletableFuture.completedFuture(null);

    private final int reserved;
    private final Map<String, Integer> held = new HashMap<>();
    private final Map<String, Set<CompletableFuture<Void>>> waiting = new LinkedHashMap<>();
    private int free;
    private int freePlaces = WAITING_PLACES;

    ConnectionShares(int connections) {
        this.free = connections;
        this.reserved = connections / 4;
    }

    /** Completes once the caller has a connection, which it must release. Fails if it cannot wait, or not that long. */
    @SuppressWarnings("FutureReturnValueIgnored") // The caller waits for the turn itself.
    synchronized CompletableFuture<Void> take(String caller, Duration patience) {
        if (mayTake(caller)) {
            count(caller, 1);
            return AT_ONCE;
        }
        if (waiting.getOrDefault(caller, Set.of()).size() >= freePlaces) {
            return CompletableFuture.failedFuture(new RejectedExecutionException("Too many calls are waiting"));
        }
        CompletableFuture<Void> turn = new CompletableFuture<>();
        waiting.computeIfAbsent(caller, first -> new LinkedHashSet<>()).add(turn);
        freePlaces--;
        turn.orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS).whenComplete((taken, late) -> leave(caller, turn));
        return turn;
    }

    synchronized void release(String caller) {
        count(caller, -1);
        for (String next = nextInTurn(); next != null; next = nextInTurn()) {
            CompletableFuture<Void> turn =
                    requireNonNull(waiting.get(next)).iterator().next();
            leave(next, turn);
            count(next, 1);
            if (!turn.complete(null)) {
                count(next, -1);
            }
        }
    }

    /** Whoever holds the fewest. */
    private @Nullable String nextInTurn() {
        return waiting.isEmpty()
                ? null
                : waiting.keySet().stream()
                        .min(Comparator.comparing(this::heldBy))
                        .filter(this::mayTake)
                        .orElse(null);
    }

    @SuppressWarnings("CollectionUndefinedEquality") // A turn equals only itself.
    private synchronized void leave(String caller, CompletableFuture<Void> turn) {
        Set<CompletableFuture<Void>> turns = waiting.get(caller);
        if (turns != null && turns.remove(turn)) {
            freePlaces++;
            if (turns.isEmpty()) {
                waiting.remove(caller);
            }
        }
    }

    private boolean mayTake(String caller) {
        int own = heldBy(caller);
        return own == 0 ? free > 0 : own < free - reserved;
    }

    private int heldBy(String caller) {
        return held.getOrDefault(caller, 0);
    }

    private void count(String caller, int change) {
        held.merge(caller, change, (own, more) -> own + more == 0 ? null : own + more);
        free -= change;
    }
}
