package io.gatehouse.system.bench;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.util.BitSet;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * The receiver behind every endpoint, each at {@code /<number>}. It checks that each delivery of a batch comes once, to
 * the right endpoint, with its data intact.
 */
final class Sink implements AutoCloseable {
    /** With an event's attributes, about 1 KB. */
    static final String DATA = "{\"text\":\"" + "x".repeat(900) + "\"}";

    private static final String ID_START = "{\"id\":\"";

    private final HttpServer server;
    private final Queue<HttpServerRequest> held = new ConcurrentLinkedQueue<>();
    private volatile int hangingBelow;
    private volatile Batch batch = new Batch(0, 1, false);

    /** Events numbered from 0. Each goes to all the endpoints, or else to the one whose turn it is. */
    static final class Batch {
        private final String prefix = UUID.randomUUID() + ".";
        private final int endpoints;
        private final boolean toAll;
        private final long[] dueAt;
        private final BitSet seen = new BitSet();
        private final Histogram latencies = new ConcurrentHistogram(3);
        private final Semaphore arrivals = new Semaphore(0);
        private volatile String fault;

        private Batch(int events, int endpoints, boolean toAll) {
            this.dueAt = new long[events];
            this.endpoints = endpoints;
            this.toAll = toAll;
        }

        /** Notes when the event is sent, and gives its id. */
        synchronized String start(int number, long dueNanos) {
            dueAt[number] = dueNanos;
            return prefix + number;
        }

        Histogram await(int deliveries) throws InterruptedException {
            if (!arrivals.tryAcquire(deliveries, 2, TimeUnit.MINUTES) || fault != null) {
                throw new IllegalStateException(
                        fault != null ? fault : arrivals.availablePermits() + " of " + deliveries + " deliveries came");
            }
            return latencies;
        }

        private synchronized void arrive(int endpoint, String body) {
            int from = ID_START.length() + prefix.length();
            if (!body.startsWith(prefix, ID_START.length()) || !body.endsWith(DATA + "}")) {
                fault = "A delivery is not one that was published: " + body;
            } else {
                int number = Integer.parseInt(body, from, body.indexOf('"', from), 10);
                int delivery = toAll ? number * endpoints + endpoint : number;
                if (seen.get(delivery) || (!toAll && number % endpoints != endpoint)) {
                    fault = "Event " + number + " came twice, or to the wrong endpoint";
                }
                seen.set(delivery);
                latencies.recordValue(System.nanoTime() - dueAt[number]);
            }
            arrivals.release();
        }
    }

    Sink(Vertx vertx, int port) {
        server = Bench.join(vertx.createHttpServer(new HttpServerOptions().setAcceptBacklog(4_096))
                .requestHandler(this::receive)
                .listen(port, "127.0.0.1"));
    }

    int port() {
        return server.actualPort();
    }

    Batch expect(int events, int endpoints, boolean toAll) {
        batch = new Batch(events, endpoints, toAll);
        return batch;
    }

    /** The first so many endpoints stop answering. */
    void hang(int endpoints) {
        hangingBelow = endpoints;
    }

    /** Answers all that hung. Nothing more may be on its way. */
    void recover() {
        hangingBelow = 0;
        held.forEach(request -> request.response().end());
        held.clear();
    }

    @Override
    public void close() {
        Bench.join(server.close());
    }

    private void receive(HttpServerRequest request) {
        int endpoint = Integer.parseInt(request.path().substring(1));
        if (endpoint < hangingBelow) {
            held.add(request);
            return;
        }
        request.body().onSuccess(body -> {
            batch.arrive(endpoint, body.toString());
            request.response().end();
        });
    }
}
