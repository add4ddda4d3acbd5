package io.gatehouse.system.bench;

import static io.gatehouse.system.bench.Report.Target.atLeast;
import static io.gatehouse.system.bench.Report.Target.atMost;

import java.util.List;

final class DeliveryGroup implements Group {
    /** Sizes a burst so that it lasts about a round. */
    private static final int EXPECTED_RATE = 4_000;

    private static final int STEADY_RATE = 200;

    @Override
    public String name() {
        return "delivery";
    }

    @Override
    public void run(Bench bench) throws Exception {
        try (var sink = new Sink(bench.vertx(), bench.stack().port(81));
                var traffic = new Traffic(bench, sink)) {
            int burst = (int) (EXPECTED_RATE * bench.rounds(1).toSeconds());
            bench.say("Warming up delivery");
            DeliveryTables.subscribe(bench, sink, Traffic.ALL_ENDPOINTS);
            traffic.bare(burst * 5);
            for (int round = 0; round < 8; round++) {
                traffic.burst(burst);
            }
            traffic.fanOut(burst / Traffic.ALL_ENDPOINTS);

            double rate = rates(bench, traffic, burst);
            latencies(bench, traffic, sink);
            withHistory(bench, traffic, burst, rate);
            backlog(bench, traffic, sink, burst / 2);
        }
    }

    private static double rates(Bench bench, Traffic traffic, int burst) throws Exception {
        var usage = new Usage(bench.stack(), "webhook-service-1", "postgres", "kafka");
        double[] rates = bench.medians(
                "Deliveries, fan-out, and a bare client",
                List.of(
                        () -> {
                            DeliveryTables.empty();
                            return usage.during(() -> traffic.burst(burst)).perSecond();
                        },
                        () -> traffic.fanOut(burst / Traffic.ALL_ENDPOINTS).perSecond(),
                        () -> traffic.bare(burst * 4).perSecond()));
        Report report = bench.report();
        report.add("A bare Vert.x client, posting 1 KB", rates[2], "/s");
        report.compare(
                "Deliveries from Kafka, 100 endpoints", rates[0], "/s", "the bare client", rates[2], atLeast(0.3));
        report.note("CPU time per delivery", usage.cpuPerOperation());
        report.compare("Deliveries of one event to 1,000 endpoints", rates[1], "/s", "one each", rates[0], atLeast(1));
        return rates[0];
    }

    private static void latencies(Bench bench, Traffic traffic, Sink sink) throws Exception {
        int hanging = Traffic.ENDPOINTS / 10;
        traffic.p99(STEADY_RATE, bench.rounds(2), 0);
        double healthy = bench.median("Delivery p99 in ms", () -> traffic.p99(STEADY_RATE, bench.rounds(1), 0));
        sink.hang(hanging);
        // Until their slots are full, and the first of them are about to time out.
        traffic.p99(STEADY_RATE, bench.rounds(2), hanging);
        double troubled =
                bench.median("With a tenth hanging", () -> traffic.p99(STEADY_RATE, bench.rounds(1), hanging));
        DeliveryTables.abandonQueue(sink);
        bench.report().add("From publishing to arrival, p99 at 200 a second", healthy, "ms", atMost(100));
        bench.report()
                .compare(
                        "The same, with a tenth of the endpoints hanging",
                        troubled,
                        "ms",
                        "all healthy",
                        healthy,
                        atMost(2));
    }

    private static void withHistory(Bench bench, Traffic traffic, int burst, double whenEmpty) throws Exception {
        bench.say("Adding old rows");
        int old = burst * 50;
        DeliveryTables.addHistory(old, old / 10);
        traffic.burst(burst);
        double rate = bench.median("With old rows", () -> traffic.burst(burst).perSecond());
        bench.report()
                .compare(
                        "Deliveries with %s old ones and %s waiting retries"
                                .formatted(Report.number(old), Report.number(old / 10.0)),
                        rate,
                        "/s",
                        "empty tables",
                        whenEmpty,
                        atLeast(0.8));
        DeliveryTables.empty();
    }

    private static void backlog(Bench bench, Traffic traffic, Sink sink, int small) {
        bench.say("Building a backlog");
        sink.hang(Traffic.ENDPOINTS);
        traffic.queue(small);
        double before = Usage.residentMegabytes(bench.stack(), "webhook-service");
        traffic.queue(small * 9);
        double after = Usage.residentMegabytes(bench.stack(), "webhook-service");
        DeliveryTables.abandonQueue(sink);
        bench.report()
                .compare(
                        "webhook-service resident, with %s deliveries queued".formatted(Report.number(small * 10)),
                        after,
                        "MB",
                        "a tenth of that backlog",
                        before,
                        atMost(1.1));
    }
}
