package io.gatehouse.common.async;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A bounded cache of asynchronous answers. Callers who ask for the same key at once share one load, each gets the
 * answer on its own Vert.x context, and one who leaves does not cancel it for the rest. A failure is not kept.
 */
public final class AsyncCache<K, V> {

    private final com.github.benmanes.caffeine.cache.AsyncCache<K, V> answers;

    /** With a lifetime of zero, only the load is shared. */
    public AsyncCache(long capacity, Function<V, Duration> lifetime) {
        this.answers = Caffeine.newBuilder()
                .maximumSize(capacity)
                .expireAfter(Expiry.<K, V>creating((key, answer) -> lifetime.apply(answer)))
                .executor(Runnable::run)
                .buildAsync();
    }

    public Uni<V> get(K key, Supplier<Uni<V>> load) {
        return Uni.createFrom().deferred(() -> {
            CompletableFuture<V> answer = answers.getIfPresent(key);
            return Detached.join(answer == null ? start(key, load) : answer);
        });
    }

    public void forget(K key) {
        answers.synchronous().invalidate(key);
    }

    /** The load runs outside the cache's lock, so it may use the cache itself. */
    private CompletableFuture<V> start(K key, Supplier<Uni<V>> load) {
        CompletableFuture<V> mine = new CompletableFuture<>();
        CompletableFuture<V> theirs = answers.asMap().putIfAbsent(key, mine);
        if (theirs != null) {
            return theirs;
        }
        Uni.createFrom().deferred(load::get).subscribe().with(mine::complete, mine::completeExceptionally);
        return mine;
    }
}
