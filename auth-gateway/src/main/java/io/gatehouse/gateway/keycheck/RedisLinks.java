package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.stores.RedisLink;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Redis;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** The one link to Redis that key checks, limits and sessions share. */
final class RedisLinks {
    @Produces
    @Singleton
    RedisLink open(Redis redis, Vertx vertx, MeterRegistry meters) {
        return new RedisLink(redis, vertx, meters);
    }

    void close(@Disposes RedisLink link) {
        link.stop();
    }
}
