package io.gatehouse.common.api;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.ErrorAnswer;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.quarkus.runtime.LaunchMode;
import io.quarkus.vertx.http.runtime.filters.QuarkusRequestWrapper;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Bounds the requests in progress, answering the rest with 503 at once, and times those that it lets in. */
@Singleton
public class LoadShedder implements Handler<RoutingContext> {

    private static final int ORDER = -30_000;
    private static final Duration[] BUCKETS =
            IntStream.of(5, 25, 100, 500, 2_500).mapToObj(Duration::ofMillis).toArray(Duration[]::new);

    private final int limit;
    private final AtomicInteger inProgress = new AtomicInteger();
    private final Counter shed;
    private final List<Timer> byStatusClass;

    LoadShedder(
            @ConfigProperty(name = "gatehouse.max-requests-in-progress", defaultValue = "4096") int limit,
            MeterRegistry meters) {
        this.limit = limit;
        this.shed = meters.counter("gatehouse.http.shed");
        this.byStatusClass = IntStream.rangeClosed(2, 5)
                .mapToObj(digit -> Timer.builder("gatehouse.http.requests")
                        .tag("status", digit + "xx")
                        .serviceLevelObjectives(BUCKETS)
                        .register(meters))
                .toList();
        meters.gauge("gatehouse.http.in.progress", inProgress);
    }

    /**
     * On its own port Quarkus may replace a response's end handler, as it does to refuse a large body, and a place would
     * then never be given back. So there we ask the wrapper by which it tracks requests, which dev mode lacks.
     */
    void mount(@Observes Router router) {
        router.route()
                .order(ORDER)
                .handler(
                        LaunchMode.current() == LaunchMode.DEVELOPMENT
                                ? this
                                : context -> admit(
                                        context,
                                        leave -> QuarkusRequestWrapper.get(context.request())
                                                .addRequestDoneHandler(done -> leave.run())));
    }

    /** For a server of our own. */
    @Override
    public void handle(RoutingContext context) {
        admit(context, leave -> context.addEndHandler(ended -> leave.run()));
    }

    private void admit(RoutingContext context, Consumer<Runnable> onEnd) {
        if (context.response().closed()) {
            // Pipelined behind a request whose client has left. No end would ever be reported for it.
            return;
        }
        if (inProgress.incrementAndGet() > limit) {
            inProgress.decrementAndGet();
            refuse(context.request());
            return;
        }
        long began = System.nanoTime();
        // A connection that breaks is reported more than once.
        AtomicBoolean open = new AtomicBoolean(true);
        onEnd.accept(() -> {
            if (open.getAndSet(false)) {
                inProgress.decrementAndGet();
                time(context.response(), began);
            }
        });
        context.next();
    }

    private void time(HttpServerResponse response, long began) {
        if (response.headWritten()) {
            int digit = Math.max(2, Math.min(response.getStatusCode() / 100, 5));
            byStatusClass.get(digit - 2).record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
        }
    }

    private void refuse(HttpServerRequest request) {
        shed.increment();
        request.resume();
        ErrorAnswer.to(request, ApiException.of(503, "overloaded", "The server is too busy. Try again shortly."))
                .send(request);
    }
}
