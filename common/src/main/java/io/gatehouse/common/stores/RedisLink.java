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
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Redis, for callers who have another way to go on, or an error to give, if it does not answer soon. */
public final class RedisLink {
    private static final Duration DEADLINE = Duration.ofSeconds(2);

    private static final Pattern TAKES_NO_WRITES =
            Pattern.compile("\\b(READONLY|OOM|MASTERDOWN|NOREPLICAS|MISCONF)\\b");

    private final Supplier<Redis> newClient;
    private volatile Redis client;
    private final StoreMonitor monitor;
    private volatile boolean failing;

    /** Redis did not carry out the command, or did not say so in time. */
    public static final class Away extends RuntimeException {
        Away() {
            super(null, null, false, false);
        }
    }

    RedisLink(Redis first, Supplier<Redis> newClient, Vertx vertx, MeterRegistry meters) {
        this.newClient = newClient;
        this.client = first;
        this.monitor = new StoreMonitor("Redis", vertx, this::probe, () -> {}).reportedAs("gatehouse.redis.up", meters);
    }

    /** Answers on the caller's context. Fails with {@link Away} and with nothing else. */
    public Uni<Response> send(Request request) {
        return Uni.createFrom()
                .deferred(() -> Detached.join(
                        monitor.guard(() -> attempt(request).timeout(DEADLINE.toMillis(), TimeUnit.MILLISECONDS))
                                .andThen(reply -> note(reply.cause()))
                                .recover(failure -> Future.failedFuture(new Away()))
                                .toCompletionStage()
                                .toCompletableFuture()));
    }

    /** Sends even while Redis is away, and with no deadline. A server that takes no writes loses all our connections. */
    public Future<Response> attempt(Request request) {
        Redis used = client;
        return used.send(request).recover(failure -> {
            if (!TAKES_NO_WRITES.matcher(String.valueOf(failure.getMessage())).find()) {
                return Future.failedFuture(failure);
            }
            replace(used);
            return Future.failedFuture(new StoreMonitor.Unwritable(failure.getMessage()));
        });
    }

    public boolean isAway() {
        return monitor.isAway();
    }

    boolean hasAnswered() {
        return monitor.hasAnswered();
    }

    void stop() {
        monitor.stop();
    }

    private Future<?> probe() {
        return attempt(Request.cmd(Command.SET, "gatehouse:probe", "1", "PX", 1_000));
    }

    /** A pool cannot be emptied. A new one looks the server's name up again. */
    private synchronized void replace(Redis used) {
        if (used.equals(client)) {
            client = newClient.get();
            used.close();
        }
    }

    /** The probe does not see every fault, so the first failure of a run is logged here. */
    private void note(@Nullable Throwable failure) {
        if (failure != null && !failing) {
            Log.warnf("Redis failed a command: %s", failure);
        }
        failing = failure != null;
    }
}
