package io.gatehouse.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.awaitility.Awaitility;

/** An HTTP server on loopback that records every request, and answers 200 unless it is given a script. */
public final class Receiver implements AutoCloseable {

    @SuppressWarnings("ArrayRecordComponent") // Signatures are over the exact bytes.
    public record Request(String method, URI uri, Headers headers, byte[] body, Instant receivedAt) {

        /** In any case; null if absent. */
        public String header(String name) {
            return headers.getFirst(name);
        }

        public String text() {
            return new String(body, UTF_8);
        }

        public JsonPath json() {
            return JsonPath.from(text());
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private volatile Function<Request, Reply> script = request -> Reply.status(200);

    public Receiver() {
        this(0);
    }

    /** On a fixed port, such as an upstream that {@code stack.env} names. */
    public Receiver(int port) {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1024);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::receive);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url() {
        return "http://127.0.0.1:" + port() + "/hook";
    }

    /** Answers the next requests with these, in order. The last one repeats. */
    public Receiver replying(Reply... replies) {
        var next = new AtomicInteger();
        return replying(request -> replies[Math.min(next.getAndIncrement(), replies.length - 1)]);
    }

    public Receiver replying(Function<Request, Reply> script) {
        this.script = script;
        return this;
    }

    /** All so far, oldest first. */
    public List<Request> requests() {
        return List.copyOf(requests);
    }

    /** Waits for at least this many requests, and returns all so far. */
    public List<Request> await(int count) {
        return Awaitility.await(count + " requests at " + url()).until(this::requests, all -> all.size() >= count);
    }

    public Request awaitFirst() {
        return await(1).get(0);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }

    private void receive(HttpExchange exchange) throws IOException {
        try (exchange) {
            var request = new Request(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI(),
                    exchange.getRequestHeaders(),
                    exchange.getRequestBody().readAllBytes(),
                    Instant.now());
            // Chosen first, so that a test which sees the request can change the script for the next one.
            Reply reply = script.apply(request);
            requests.add(request);
            reply.send(exchange);
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }
}
