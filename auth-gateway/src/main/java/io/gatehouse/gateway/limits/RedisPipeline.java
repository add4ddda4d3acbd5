package io.gatehouse.gateway.limits;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.AsyncResult;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Sends the commands of one turn of an event loop to Redis in one write. Once Redis has failed, callers are told so
 * at once, and can do without it, until it answers a ping again.
 */
@Singleton
public class RedisPipeline {

    private static final Duration DEADLINE = Duration.ofSeconds(2);
    private static final Duration BETWEEN_PINGS = Duration.ofMillis(250);

    private final Redis redis;
    private final Vertx vertx;
    private final boolean clustered;
    private final AtomicBoolean away = new AtomicBoolean();

    @SuppressWarnings("ThreadLocalUsage") // There is one pipeline, for the life of the process.
    private final ThreadLocal<List<Waiting>> turn = ThreadLocal.withInitial(ArrayList::new);

    /** Redis did not answer. */
    public static final class Away extends RuntimeException {
        Away() {
            super(null, null, false, false);
        }
    }

    private record Waiting(Request request, Context context, Handler<AsyncResult<Response>> caller) {}

    RedisPipeline(
            Redis redis,
            Vertx vertx,
            MeterRegistry meters,
            @ConfigProperty(name = "quarkus.redis.client-type", defaultValue = "standalone") String type) {
        this.redis = redis;
        this.vertx = vertx;
        meters.gauge("gatehouse.redis.up", away, isAway -> isAway.get() ? 0 : 1);
        this.clustered = type.equalsIgnoreCase("cluster");
    }

    /** Fails with {@link Away} and with nothing else. */
    public Uni<Response> send(Request request) {
        return Uni.createFrom().emitter(emitter -> {
            if (away.get()) {
                emitter.fail(new Away());
                return;
            }
            enqueue(new Waiting(request, vertx.getOrCreateContext(), result -> {
                if (result.succeeded()) {
                    emitter.complete(result.result());
                } else {
                    emitter.fail(new Away());
                }
            }));
        });
    }

    private void enqueue(Waiting command) {
        // A batch must stay within one slot of a cluster.
        if (clustered || !Context.isOnEventLoopThread()) {
            write(List.of(command));
            return;
        }
        List<Waiting> queued = turn.get();
        queued.add(command);
        if (queued.size() == 1) {
            command.context().runOnContext(endOfTurn -> {
                turn.remove();
                write(queued);
            });
        }
    }

    private void write(List<Waiting> batch) {
        redis.batch(batch.stream().map(Waiting::request).toList())
                .timeout(DEADLINE.toMillis(), TimeUnit.MILLISECONDS)
                .onFailure(this::noteAbsence)
                .onComplete(replies -> {
                    for (int i = 0; i < batch.size(); i++) {
                        Waiting command = batch.get(i);
                        AsyncResult<Response> reply = replies.succeeded()
                                ? Future.succeededFuture(replies.result().get(i))
                                : replies.mapEmpty();
                        command.context()
                                .runOnContext(ignored -> command.caller().handle(reply));
                    }
                });
    }

    private void noteAbsence(Throwable failure) {
        if (away.compareAndSet(false, true)) {
            Log.warnf(
                    "Redis is away, so keys are checked with token-service and limits count per replica: %s", failure);
            pingUntilBack();
        }
    }

    private void pingUntilBack() {
        redis.send(Request.cmd(Command.PING))
                .timeout(DEADLINE.toMillis(), TimeUnit.MILLISECONDS)
                .onFailure(failure -> vertx.setTimer(BETWEEN_PINGS.toMillis(), timer -> pingUntilBack()))
                .onSuccess(pong -> {
                    away.set(false);
                    Log.info("Redis is back");
                });
    }
}
