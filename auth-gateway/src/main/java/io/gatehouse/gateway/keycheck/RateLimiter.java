package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.common.stores.RedisLink;
import io.gatehouse.common.stores.RedisScript;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Counts requests in Redis, exactly across replicas, and in this replica's memory while Redis is away. */
@Singleton
public class RateLimiter {

    private static final RedisScript COUNT = RedisScript.load("window", "count");
    private static final RedisScript SPENT = RedisScript.load("spent");
    private static final int LARGEST_BATCH = 100;

    private final RedisLink redis;
    private final LocalRateLimiter local;
    private final Batches<Window, Boolean> spent;

    private record Window(String key, RateLimit limit) {}

    RateLimiter(RedisLink redis, Clock clock, Vertx vertx) {
        this.spent = new Batches<>(vertx, LARGEST_BATCH, this::areSpent);
        this.redis = redis;
        this.local = new LocalRateLimiter(clock);
    }

    public Uni<Allowance> count(String key, RateLimit limit) {
        return redis.send(COUNT.call(List.of(key), limit.maxRequests(), limit.windowMs()))
                .map(reply ->
                        new Allowance(limit, reply.get(0).toLong(), reply.get(1).toLong()))
                .onFailure(RedisLink.Away.class)
                .recoverWithItem(() -> local.count(key, limit));
    }

    /** Whether the next request would be past the limit. */
    public Uni<Boolean> isSpent(String key, RateLimit limit) {
        return spent.ask(new Window(key, limit));
    }

    /** Those who ask together mostly ask about one window, which is then read once. */
    private Uni<List<Boolean>> areSpent(List<Window> asked) {
        List<Window> windows = asked.stream().distinct().toList();
        return Uni.join()
                .all(windows.stream()
                        .map(window -> read(window.key(), window.limit()))
                        .toList())
                .andFailFast()
                .map(answers -> asked.stream()
                        .map(window -> answers.get(windows.indexOf(window)))
                        .toList());
    }

    private Uni<Boolean> read(String key, RateLimit limit) {
        return redis.send(SPENT.call(List.of(key), limit.maxRequests(), limit.windowMs()))
                .map(reply -> reply.toInteger() == 1)
                .onFailure(RedisLink.Away.class)
                .recoverWithItem(() -> local.isSpent(key));
    }
}
