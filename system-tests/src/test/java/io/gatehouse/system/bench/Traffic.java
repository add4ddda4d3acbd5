package io.gatehouse.system.bench;

import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Database;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Events from Kafka to the sink. Endpoint {@code n} is the one webhook of the app {@code receiver-n}. */
final class Traffic implements AutoCloseable {
    /** Events addressed to one app take turns among this many. */
    static final int ENDPOINTS = 100;

    static final int ALL_ENDPOINTS = 1_000;

    private final Bench bench;
    private final Sink sink;
    private final String topic;
    private final KafkaProducer<String, String> producer;

    Traffic(Bench bench, Sink sink) {
        this.bench = bench;
        this.sink = sink;
        this.topic = bench.stack().env("KAFKA_TOPIC_PREFIX") + ".events.v1";
        this.producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        bench.stack().env("KAFKA_BOOTSTRAP_SERVERS"),
                        "acks",
                        "all",
                        "batch.size",
                        256 * 1_024),
                new StringSerializer(),
                new StringSerializer());
    }

    /** Publishes events all at once, each to one endpoint. Timed from the first publication to the last arrival. */
    Rate burst(int events) throws InterruptedException {
        Sink.Batch batch = sink.expect(events, ENDPOINTS, false);
        return timed(batch, events, () -> publishAll(batch, events));
    }

    Rate fanOut(int events) throws InterruptedException {
        Sink.Batch batch = sink.expect(events, ALL_ENDPOINTS, true);
        return timed(
                batch,
                events * ALL_ENDPOINTS,
                () -> IntStream.range(0, events)
                        .forEach(number -> publish(batch.start(number, System.nanoTime()), "public")));
    }

    /** The 99th percentile in milliseconds, from publishing to arrival at the endpoints that do not hang. */
    double p99(int perSecond, Duration length, int hanging) throws InterruptedException {
        Sink.Batch batch = sink.expect((int) (perSecond * length.toSeconds()), ENDPOINTS, false);
        int events =
                Pace.run(perSecond, length, (number, due) -> publish(batch.start(number, due), audienceOf(number)));
        return Pace.p99Millis(batch.await(events / ENDPOINTS * (ENDPOINTS - hanging)));
    }

    /** For endpoints that hang: returns once the events are in the queue. */
    void queue(int events) {
        long goal = pending() + events;
        publishAll(sink.expect(events, ENDPOINTS, false), events);
        await().atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> pending() >= goal);
    }

    /** The same bodies from a bare Vert.x client, which stores and signs nothing, over 64 connections. */
    Rate bare(int events) throws InterruptedException {
        Sink.Batch batch = sink.expect(events, ENDPOINTS, false);
        HttpClient client = bench.vertx().createHttpClient(new PoolOptions().setHttp1MaxSize(64));
        var next = new AtomicInteger();
        var connections = new ArrayList<Future<Void>>();
        Rate rate = timed(
                batch,
                events,
                () -> IntStream.range(0, 64).forEach(connection -> {
                    Promise<Void> done = Promise.promise();
                    connections.add(done.future());
                    bench.vertx().runOnContext(started -> post(client, batch, next, events, done));
                }));
        Bench.join(Future.all(connections).eventually(() -> client.close()));
        return rate;
    }

    @Override
    public void close() {
        producer.close();
    }

    private void post(HttpClient client, Sink.Batch batch, AtomicInteger next, int events, Promise<Void> done) {
        int number = next.getAndIncrement();
        if (number >= events) {
            done.complete();
            return;
        }
        String body = "{\"id\":\"" + batch.start(number, System.nanoTime()) + "\",\"data\":" + Sink.DATA + "}";
        client.request(HttpMethod.POST, sink.port(), "127.0.0.1", "/" + number % ENDPOINTS)
                .compose(request -> request.send(body).compose(answer -> answer.end()))
                .onComplete(answered -> post(client, batch, next, events, done), done::fail);
    }

    private static Rate timed(Sink.Batch batch, int deliveries, Runnable send) throws InterruptedException {
        long start = System.nanoTime();
        send.run();
        batch.await(deliveries);
        return new Rate(deliveries, Duration.ofNanos(System.nanoTime() - start));
    }

    private void publishAll(Sink.Batch batch, int events) {
        for (int number = 0; number < events; number++) {
            publish(batch.start(number, System.nanoTime()), audienceOf(number));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // An event that Kafka refuses never arrives, which fails the run.
    private void publish(String id, String audience) {
        producer.send(new ProducerRecord<>(
                topic,
                id,
                "{\"specversion\":\"1.0\",\"id\":\"" + id
                        + "\",\"source\":\"/bench\",\"type\":\"member.joined\",\"audience\":\"" + audience
                        + "\",\"data\":" + Sink.DATA + "}"));
    }

    private static String audienceOf(int number) {
        return "app:receiver-" + number % ENDPOINTS;
    }

    private static long pending() {
        return (Long) Database.sql("SELECT count(*) FROM webhook.pending_deliveries")
                .get(0)
                .get("count");
    }
}
