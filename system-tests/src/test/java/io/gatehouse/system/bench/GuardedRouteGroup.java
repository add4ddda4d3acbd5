package io.gatehouse.system.bench;

import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import java.net.URI;
import java.time.Duration;
import java.util.List;

final class GuardedRouteGroup implements Group {
    /** As in bench.env. */
    private static final String PREFIX = "/api/v1/bench";

    private static final int UPSTREAM_OFFSET = 80;

    private static final String ANSWER = "{\"hello\":\"world\"}";

    @Override
    public String name() {
        return "guarded";
    }

    @Override
    public void run(Bench bench) throws Exception {
        HttpServer upstream = Bench.join(bench.vertx()
                .createHttpServer()
                .requestHandler(request -> request.response()
                        .putHeader("content-type", "application/json")
                        .end(ANSWER))
                .listen(bench.stack().port(UPSTREAM_OFFSET), "127.0.0.1"));
        List<HttpLoad.Call> keys = StoredKeys.store(1_000);
        var direct = new HttpLoad(
                HttpMethod.GET, URI.create("http://127.0.0.1:" + upstream.actualPort() + PREFIX), keys, ANSWER);
        var guarded = new HttpLoad(HttpMethod.GET, URI.create(bench.stack().url() + PREFIX), keys, ANSWER);
        bench.say("Warming up the guarded route");
        direct.warmUp(bench.rounds(1));
        guarded.warmUp(bench.rounds(6));

        var usage = new Usage(bench.stack(), "auth-gateway-1", "redis");
        Duration round = bench.rounds(1);
        double[] rates = bench.medians(
                "Guarded, and direct",
                List.of(
                        () -> usage.during(() -> guarded.flatOut(round)).perSecond(),
                        () -> direct.flatOut(round).perSecond()));
        bench.report().add("A trivial upstream, called directly", rates[1], "/s");
        bench.report()
                .compare(
                        "The same behind a guarded route",
                        rates[0],
                        "/s",
                        "direct",
                        rates[1],
                        Report.Target.atLeast(0.3));
        bench.report().note("CPU time per guarded request", usage.cpuPerOperation());
        besideNginx(bench, guarded, upstream.actualPort());
        Bench.join(upstream.close());
    }

    private static void besideNginx(Bench bench, HttpLoad guarded, int upstreamPort) throws Exception {
        try (var nginx = new Nginx(URI.create(bench.stack().internalUrl()).getPort(), upstreamPort)) {
            var checked = new HttpLoad(guarded.method(), nginx.url(PREFIX), guarded.calls(), ANSWER);
            checked.warmUp(bench.rounds(2));
            Duration round = bench.rounds(1);
            double[] rates = bench.medians(
                    "Guarded, and behind nginx",
                    List.of(
                            () -> guarded.flatOut(round).perSecond(),
                            () -> checked.flatOut(round).perSecond()));
            bench.report()
                    .peer(
                            "The same behind nginx with `auth_request`",
                            rates[1],
                            "/s",
                            rates[0],
                            Report.Target.atLeast(1));
        }
    }
}
