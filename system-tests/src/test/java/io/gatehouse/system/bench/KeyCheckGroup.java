package io.gatehouse.system.bench;

import static io.gatehouse.system.bench.Report.Target.atLeast;
import static io.gatehouse.system.bench.Report.Target.atMost;

import io.vertx.core.http.HttpMethod;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

final class KeyCheckGroup implements Group {
    /** A server that cannot keep up with this has its queue measured, not its latency. */
    private static final int STEADY_RATE = 1_000;

    /** With fewer, the first server to be measured is charged for the compiling of this JVM's own client. */
    private static final int STEADY_WARM_UP_ROUNDS = 6;

    @Override
    public String name() {
        return "keys";
    }

    @Override
    public void run(Bench bench) throws Exception {
        Report report = bench.report();
        Duration round = bench.rounds(1);
        HttpLoad verify = verifying(bench, 1_000);
        var constant = new HttpLoad(
                HttpMethod.GET,
                URI.create(bench.stack().url() + "/.well-known/oauth-authorization-server"),
                verify.calls(),
                "\"issuer\"");
        var bare = new HttpLoad(
                HttpMethod.GET, URI.create(bench.stack().internalUrl() + "/internal/ping"), verify.calls(), "pong");
        bench.say("Warming up the key check");
        verify.warmUp(bench.rounds(9));
        constant.warmUp(bench.rounds(3));
        bare.warmUp(bench.rounds(1));
        verify.warmUp(bench.rounds(2));

        var usage = new Usage(bench.stack(), "auth-gateway-1", "redis", "token-service-1", "postgres");
        double[] rates = bench.medians(
                "Verify, a constant route and a bare one",
                List.of(
                        () -> usage.during(() -> verify.flatOut(round)).perSecond(),
                        () -> constant.flatOut(round).perSecond(),
                        () -> bare.flatOut(round).perSecond()));
        double p99 = steadyP99(bench, verify);
        report.add("A constant route on the gateway", rates[1], "/s");
        report.compare("Key check, 1,000 keys", rates[0], "/s", "the constant route", rates[1], atLeast(0.5));
        report.peer("A bare Vert.x route on the gateway", rates[2], "/s", rates[0], atLeast(0.6));
        report.note("CPU time per key check", usage.cpuPerOperation());
        report.add("Key check, p99 at 1,000 a second", p99, "ms");

        HttpLoad amongMany = verifying(bench, 100_000);
        amongMany.warmUp(bench.rounds(2));
        double crowded = bench.median(
                "Verify among 100,000 apps", () -> amongMany.flatOut(round).perSecond());
        report.compare("Key check, 100,000 apps stored", crowded, "/s", "1,000 stored", rates[0], atLeast(0.9));

        if (bench.options().peers()) {
            for (Peer peer : List.of(new Keycloak(), new OidcProvider())) {
                measure(bench, peer, rates[0], p99);
            }
        }
        // Last, because their decisions go on being renewed for a while.
        report.compare(
                "Key check, 100,000 keys in use",
                allInUse(bench, verify),
                "/s",
                "1,000 in use",
                rates[0],
                atLeast(0.7));
    }

    /** wrk starts from the top of its list, so each round gets another order. */
    private static double allInUse(Bench bench, HttpLoad verify) throws Exception {
        var keys = new ArrayList<>(StoredKeys.sample(100_000, 100_000));
        var load = new HttpLoad(verify.method(), verify.url(), keys, verify.expected());
        bench.say("Warming up with 100,000 keys");
        load.warmUp(bench.rounds(12));
        return bench.median("Verify with 100,000 keys", () -> {
            Collections.shuffle(keys);
            return load.flatOut(bench.rounds(1)).perSecond();
        });
    }

    private static void measure(Bench bench, Peer peer, double ourRate, double ourP99) throws Exception {
        bench.say("Starting and warming up " + peer.name());
        try (var server = new PeerProcess(peer, bench.stack())) {
            HttpLoad introspect = server.introspecting(bench.vertx(), 1_000);
            introspect.warmUp(bench.rounds(peer.warmUpRounds()));
            double rate = bench.median(
                    peer.name(), () -> introspect.flatOut(bench.rounds(1)).perSecond());
            bench.report()
                    .peer(peer.name() + ", token introspection", rate, "/s", ourRate, atLeast(peer.multipleToReach()));
            bench.report()
                    .peer(
                            peer.name() + ", p99 at 1,000 a second",
                            steadyP99(bench, introspect),
                            "ms",
                            ourP99,
                            atMost(1));
        }
    }

    private static double steadyP99(Bench bench, HttpLoad load) throws Exception {
        for (int round = 0; round < STEADY_WARM_UP_ROUNDS; round++) {
            load.p99(bench.vertx(), STEADY_RATE, bench.rounds(1));
        }
        return bench.median("p99 in ms", () -> load.p99(bench.vertx(), STEADY_RATE, bench.rounds(1)));
    }

    private static HttpLoad verifying(Bench bench, int apps) {
        return new HttpLoad(
                HttpMethod.POST,
                URI.create(bench.stack().url() + "/api/v1/apps/verify"),
                StoredKeys.storeAndSample(apps),
                "\"valid\":true");
    }
}
