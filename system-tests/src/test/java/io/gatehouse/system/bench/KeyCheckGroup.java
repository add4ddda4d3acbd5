package io.gatehouse.system.bench;

import static io.gatehouse.system.bench.Report.Target.atLeast;
import static io.gatehouse.system.bench.Report.Target.atMost;

import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

final class KeyCheckGroup implements Group {
    private static final int FEW = 1_000;
    private static final int MANY = 100_000;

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
        HttpLoad verify = new HttpLoad(
                HttpMethod.POST,
                URI.create(bench.stack().url() + "/api/v1/apps/verify"),
                StoredKeys.store(FEW),
                "\"valid\":true");
        bench.say("Warming up the key check");
        verify.warmUp(bench.rounds(6));
        double rate = besideConstantRoute(bench, verify);
        besideBareRoute(bench, verify);
        double p99 = steadyP99(bench, verify);
        bench.report().add("Key check, p99 at 1,000 a second", p99, "ms");
        if (bench.options().peers()) {
            for (Peer peer : List.of(new Keycloak(), new OidcProvider())) {
                measure(bench, peer, rate, p99);
            }
        }
        amongMany(bench, verify);
        allInUse(bench, verify);
        Usage.reportPeaks(bench, "100,000 keys", "auth-gateway", "token-service");
    }

    /** Gives the rate of the key check. */
    private static double besideConstantRoute(Bench bench, HttpLoad verify) throws Exception {
        Duration round = bench.rounds(1);
        var constant = new HttpLoad(
                HttpMethod.GET,
                URI.create(bench.stack().url() + "/.well-known/oauth-authorization-server"),
                verify.calls(),
                "\"issuer\"");
        constant.warmUp(bench.rounds(2));
        verify.warmUp(round);
        var usage = new Usage(bench.stack(), "auth-gateway-1", "redis", "token-service-1", "postgres");
        double[] rates = bench.medians(
                "Verify, and a constant route",
                List.of(
                        () -> usage.during(() -> verify.flatOut(round)).perSecond(),
                        () -> constant.flatOut(round).perSecond()));
        bench.report().add("A constant route on the gateway", rates[1], "/s");
        bench.report().compare("Key check, 1,000 keys", rates[0], "/s", "the constant route", rates[1], atLeast(0.5));
        bench.report().note("CPU time per key check", usage.cpuPerOperation());
        return rates[0];
    }

    private static void besideBareRoute(Bench bench, HttpLoad verify) throws Exception {
        String url = bench.stack().internalUrl() + "/internal/ping";
        if (bench.serves(HttpMethod.GET, url)) {
            Duration round = bench.rounds(1);
            var bare = new HttpLoad(HttpMethod.GET, URI.create(url), verify.calls(), "pong");
            bare.warmUp(round);
            double[] rates = bench.medians(
                    "Verify, and a bare route",
                    List.of(
                            () -> verify.flatOut(round).perSecond(),
                            () -> bare.flatOut(round).perSecond()));
            bench.report().peer("A bare Vert.x route on the gateway", rates[1], "/s", rates[0], atLeast(0.6));
        }
    }

    /** The same keys are checked throughout, while the other apps come and go. */
    private static void amongMany(Bench bench, HttpLoad verify) throws Exception {
        double[] rates = bench.medians(
                "Verify among 1,000 apps, and among 100,000",
                List.of(() -> withStored(FEW, bench, verify), () -> withStored(MANY, bench, verify)));
        bench.report()
                .compare("Key check, 100,000 apps stored", rates[1], "/s", "1,000 stored", rates[0], atLeast(0.95));
    }

    private static double withStored(int apps, Bench bench, HttpLoad verify) throws IOException {
        StoredKeys.store(apps);
        // Decisions have expired meanwhile.
        verify.warmUp(Duration.ofSeconds(1));
        return verify.flatOut(bench.rounds(1)).perSecond();
    }

    /** The few go first, because the decisions of the many go on being renewed. */
    private static void allInUse(Bench bench, HttpLoad verify) throws Exception {
        double few = bench.median(
                "Verify with 1,000 keys", () -> verify.flatOut(bench.rounds(1)).perSecond());
        var keys = new ArrayList<>(StoredKeys.store(MANY));
        var load = new HttpLoad(verify.method(), verify.url(), keys, verify.expected());
        bench.say("Warming up with 100,000 keys");
        load.warmUp(bench.rounds(12));
        var usage = new Usage(bench.stack(), "auth-gateway-1", "redis", "token-service-1", "postgres");
        // wrk starts from the top of its list, so each round gets another order. It is long enough to hold the
        // renewals.
        double many = bench.median("Verify with 100,000 keys", () -> {
            Collections.shuffle(keys);
            return usage.during(() -> load.flatOut(bench.rounds(2))).perSecond();
        });
        bench.report().compare("Key check, 100,000 keys in use", many, "/s", "1,000 in use", few, atLeast(0.7));
        bench.report().note("CPU time per such check", usage.cpuPerOperation());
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
}
