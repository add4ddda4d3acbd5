package io.gatehouse.common.stores;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.properties.IfBuildProperty;
import io.quarkus.redis.client.RedisOptionsCustomizer;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisOptions;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jspecify.annotations.Nullable;

/** The one link to Redis, in the services that configure Quarkus's client. A replica is not ready until it has worked. */
@Singleton
@IfBuildProperty(name = "quarkus.redis.health.enabled", stringValue = "false")
class RedisLinks {
    /** Keeps the options that Quarkus has put together, to make further clients like its own. */
    @Singleton
    @IfBuildProperty(name = "quarkus.redis.health.enabled", stringValue = "false")
    static class ClientOptions implements RedisOptionsCustomizer {
        private volatile @Nullable RedisOptions options;

        @Override
        public void customize(String clientName, RedisOptions configured) {
            options = configured;
        }
    }

    @Produces
    @Singleton
    RedisLink open(Redis redis, ClientOptions client, Vertx vertx, MeterRegistry meters) {
        return new RedisLink(redis, () -> Redis.createClient(vertx, requireNonNull(client.options)), vertx, meters);
    }

    void close(@Disposes RedisLink link) {
        link.stop();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck readiness(RedisLink link) {
        return () -> HealthCheckResponse.named("Redis has taken a write")
                .status(link.hasAnswered())
                .build();
    }
}
