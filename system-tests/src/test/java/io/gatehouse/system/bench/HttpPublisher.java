package io.gatehouse.system.bench;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Events from the gateway to the sink, each for one endpoint. Every event must be accepted. */
final class HttpPublisher implements AutoCloseable {
    private static final int CONNECTIONS = 64;
    private static final int MOST_UNAVAILABLE = 10_000;

    /** Large enough to keep both ends busy, and within the limit of a body. */
    static final int BATCH = 500;

    static final String BATCH_PATH = "/api/v1/events/batch";

    private final Bench bench;
    private final Sink sink;
    private final HttpClient client;
    private final int port;
    private final String operatorKey;
    private final AtomicInteger unavailable = new AtomicInteger();

    private interface Call {
        Future<?> send(int number);
    }

    HttpPublisher(Bench bench, Sink sink) {
        this.bench = bench;
        this.sink = sink;
        this.client = bench.vertx().createHttpClient(new PoolOptions().setHttp1MaxSize(CONNECTIONS));
        this.port = bench.stack().port(0);
        this.operatorKey = bench.stack().env("GATEHOUSE_OPERATOR_KEY");
    }

    /** One event a call. Timed from the first call to the last arrival. */
    Rate singly(int events) throws InterruptedException {
        Sink.Batch batch = sink.expect(events, Traffic.ENDPOINTS, false);
        return timed(batch, events, CONNECTIONS, events, number -> publish(batch, number, System.nanoTime()));
    }

    Rate inBatches(int batches) throws InterruptedException {
        Sink.Batch batch = sink.expect(batches * BATCH, Traffic.ENDPOINTS, false);
        return timed(
                batch,
                batches * BATCH,
                2,
                batches,
                call -> post(
                        BATCH_PATH,
                        IntStream.range(call * BATCH, (call + 1) * BATCH)
                                .mapToObj(number -> event(batch, number, System.nanoTime()))
                                .collect(Collectors.joining(",", "{\"events\":[", "]}"))));
    }

    /** The 99th percentile in milliseconds, from the call to the arrival. */
    double p99(int perSecond, Duration length) throws InterruptedException {
        Sink.Batch batch = sink.expect((int) (perSecond * length.toSeconds()), Traffic.ENDPOINTS, false);
        var answers = new ArrayList<Future<?>>();
        int events = Pace.run(perSecond, length, (number, due) -> answers.add(publish(batch, number, due)));
        Bench.join(Future.all(answers));
        return Pace.p99Millis(batch.await(events));
    }

    /** The calls that were answered 503 so far. */
    int unavailable() {
        return unavailable.get();
    }

    @Override
    public void close() {
        Bench.join(client.close());
    }

    private Rate timed(Sink.Batch batch, int events, int callers, int calls, Call call) throws InterruptedException {
        long start = System.nanoTime();
        var next = new AtomicInteger();
        var finished = new ArrayList<Future<Void>>();
        for (int caller = 0; caller < callers; caller++) {
            Promise<Void> done = Promise.promise();
            finished.add(done.future());
            bench.vertx().runOnContext(started -> callInTurn(call, next, calls, done));
        }
        Bench.join(Future.all(finished));
        batch.await(events);
        return new Rate(events, Duration.ofNanos(System.nanoTime() - start));
    }

    private static void callInTurn(Call call, AtomicInteger next, int calls, Promise<Void> done) {
        int number = next.getAndIncrement();
        if (number >= calls) {
            done.complete();
        } else {
            call.send(number).onComplete(answered -> callInTurn(call, next, calls, done), done::fail);
        }
    }

    private Future<?> publish(Sink.Batch batch, int number, long due) {
        return post("/api/v1/events", event(batch, number, due));
    }

    private static String event(Sink.Batch batch, int number, long due) {
        return "{\"id\":\"" + batch.start(number, due) + "\",\"type\":\"member.joined\",\"audience\":\"app:receiver-"
                + number % Traffic.ENDPOINTS + "\",\"data\":" + Sink.DATA + "}";
    }

    /** A 503 is counted and the call repeated, as a publisher would. The events' ids make that harmless. */
    private Future<Void> post(String path, String json) {
        return client.request(HttpMethod.POST, port, "127.0.0.1", path)
                .compose(request -> request.putHeader("X-Operator-Key", operatorKey)
                        .send(json)
                        .compose(answer -> answer.body().compose(body -> {
                            if (answer.statusCode() == 503 && unavailable.incrementAndGet() <= MOST_UNAVAILABLE) {
                                return post(path, json);
                            }
                            return answer.statusCode() / 100 == 2
                                            && !body.toString().contains("\"error\"")
                                    ? Future.succeededFuture()
                                    : Future.failedFuture(path + " answered " + answer.statusCode() + ": " + body);
                        })));
    }
}
