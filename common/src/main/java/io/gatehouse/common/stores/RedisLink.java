package io.gatehouse.common.stores;

import io.gatehouse.common.async.Detached;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Redis, for callers who have another way to go on, or an error to give, if it does not answer soon. */
public final class RedisLink {
    private static final Duration DEADLINE = Duration.ofSeconds(2);

    private final Redis redis;
    private final StoreMonitor monitor;
    private volatile boolean failing;

    /** Redis did not carry out the command, or did not say so in time. */
    public static final class Away extends RuntimeException {
        Away() {
            super(null, null, false, false);
        }
    }

    public RedisLink(Redis redis, Vertx vertx, MeterRegistry meters) {
        this.redis = redis;
        this.monitor = new StoreMonitor("Redis", vertx, () -> redis.send(Request.cmd(Command.PING)), () -> {})
                .reportedAs("gatehouse.redis.up", meters);
    }

    /** Answers on the caller's context. Fails with {@link Away} and with nothing else. */
    public Uni<Response> send(Request request) {
        return Uni.createFrom()
                .deferred(() -> Detached.join(
                        monitor.guard(() -> redis.send(request).timeout(DEADLINE.toMillis(), TimeUnit.MILLISECONDS))
                                .andThen(reply -> note(reply.cause()))
                                .recover(failure -> Future.failedFuture(new Away()))
                                .toCompletionStage()
                                .toCompletableFuture()));
    }

    public boolean isSilent() {
        return monitor.isSilent();
    }

    public void stop() {
        monitor.stop();
    }

    /** A Redis that is full or read-only still answers a ping, so the first failure of a run is logged here. */
    private void note(@Nullable Throwable failure) {
        if (failure != null && !failing) {
            Log.warnf("Redis failed a command: %s", failure);
        }
        failing = failure != null;
    }
}
