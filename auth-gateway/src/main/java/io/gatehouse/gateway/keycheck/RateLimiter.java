package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.common.stores.RedisLink;
import io.gatehouse.common.stores.RedisScript;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Counts requests in Redis, exactly across replicas, and in this replica's memory while Redis is away. */
@Singleton
public class RateLimiter {

    private static final RedisScript COUNT = RedisScript.load("window", "count");
    private static final RedisScript SPENT = RedisScript.load("spent");

    private final RedisLink redis;
    private final LocalRateLimiter local;

    RateLimiter(RedisLink redis, Clock clock) {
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
        return redis.send(SPENT.call(List.of(key), limit.maxRequests(), limit.windowMs()))
                .map(reply -> reply.toInteger() == 1)
                .onFailure(RedisLink.Away.class)
                .recoverWithItem(() -> local.isSpent(key));
    }
}
