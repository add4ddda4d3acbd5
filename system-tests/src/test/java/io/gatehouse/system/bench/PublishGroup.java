package io.gatehouse.system.bench;

import static io.gatehouse.system.bench.Report.Target.atLeast;
import static io.gatehouse.system.bench.Report.Target.atMost;

import io.vertx.core.http.HttpMethod;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** What a caller meets right after a start, and then events over HTTP once all is warm. */
final class PublishGroup implements Group {
    private static final int COLD_EVENTS = 8_000;

    /** Sizes a burst so that it lasts about a round. */
    private static final int EXPECTED_RATE = 3_000;

    private static final int WARM_UP_BURSTS = 10;
    private static final int STEADY_RATE = 100;

    @Override
    public String name() {
        return "publish";
    }

    @Override
    public void run(Bench bench) throws Exception {
        try (var sink = new Sink(bench.vertx(), bench.stack().port(81));
                var publisher = new HttpPublisher(bench, sink)) {
            DeliveryTables.subscribe(bench, sink, Traffic.ENDPOINTS);
            double cold = cold(bench, sink);
            warm(bench, publisher, cold);
            Usage.reportPeaks(bench, "those", "auth-gateway", "webhook-service", "token-service", "registry-service");
            if (publisher.unavailable() > 0) {
                throw new IllegalStateException("A warm stack answered 503 " + publisher.unavailable() + " times");
            }
            DeliveryTables.empty();
        }
    }

    /** Each round is a start of its own. Gives the rate of the first events. */
    private static double cold(Bench bench, Sink sink) throws Exception {
        var unavailable = new AtomicInteger();
        double[] figures = bench.medians(
                "Seconds to restart, ms to register, and the first events",
                List.of(
                        () -> {
                            DeliveryTables.empty();
                            return Restarts.restart(bench).toMillis() / 1e3;
                        },
                        () -> register(bench).toNanos() / 1e6,
                        () -> {
                            try (var publisher = new HttpPublisher(bench, sink)) {
                                Rate rate = publisher.singly(COLD_EVENTS);
                                unavailable.addAndGet(publisher.unavailable());
                                return rate.perSecond();
                            }
                        }));
        bench.report().add("Starting the local stack again", figures[0], "s");
        bench.report().add("The first registration after that", figures[1], "ms", atMost(500));
        bench.report()
                .add("Answers of 503 to the first 8,000 events, in all rounds", unavailable.get(), "calls", atMost(0));
        return figures[2];
    }

    private static void warm(Bench bench, HttpPublisher publisher, double cold) throws Exception {
        Report report = bench.report();
        int burst = (int) (EXPECTED_RATE * bench.rounds(1).toSeconds());
        bench.say("Warming up publishing");
        for (int round = 0; round < WARM_UP_BURSTS; round++) {
            publisher.singly(burst);
        }
        var usage = new Usage(bench.stack(), "auth-gateway-1", "webhook-service-1", "kafka", "postgres", "redis");
        double rate = bench.median("Events over HTTP", () -> {
            DeliveryTables.empty();
            return usage.during(() -> publisher.singly(burst)).perSecond();
        });
        report.add("Deliveries of events published one by one over HTTP", rate, "/s");
        report.note("CPU time per such event", usage.cpuPerOperation());
        report.compare("The first 8,000 of them after a start", cold, "/s", "the warm rate", rate, atLeast(0.4));

        // Bursts travel in batches, so they leave cold what a lone event needs.
        publisher.p99(2 * STEADY_RATE, bench.rounds(6));
        report.add(
                "From an HTTP call to arrival, p99 at 100 a second",
                bench.median("p99 in ms", () -> publisher.p99(STEADY_RATE, bench.rounds(1))),
                "ms");

        if (bench.serves(HttpMethod.POST, bench.stack().url() + HttpPublisher.BATCH_PATH)) {
            inBatches(bench, publisher, burst, rate);
        }
    }

    private static void inBatches(Bench bench, HttpPublisher publisher, int burst, double singly) throws Exception {
        int batches = burst * 2 / HttpPublisher.BATCH;
        publisher.inBatches(batches);
        double batched = bench.median("Events in batches", () -> {
            DeliveryTables.empty();
            return publisher.inBatches(batches).perSecond();
        });
        bench.report()
                .compare(
                        "Deliveries of events published 500 at a time",
                        batched,
                        "/s",
                        "one by one",
                        singly,
                        atLeast(1));
    }

    private static Duration register(Bench bench) {
        var call = new HttpLoad.Call(
                Map.of("X-Operator-Key", bench.stack().env("GATEHOUSE_OPERATOR_KEY")),
                "{\"name\":\"First\",\"domain\":\"" + UUID.randomUUID() + ".example.com\"}");
        var load = new HttpLoad(
                HttpMethod.POST, URI.create(bench.stack().url() + "/api/v1/apps/register"), List.of(call), "apiKey");
        long start = System.nanoTime();
        load.once(bench.vertx());
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
