package io.gatehouse.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;

/** What a {@link Receiver} does with a request. Write a lambda for anything that is not here. */
public interface Reply {

    void send(HttpExchange exchange) throws IOException, InterruptedException;

    static Reply status(int status) {
        return exchange -> exchange.sendResponseHeaders(status, -1);
    }

    static Reply of(int status, String body) {
        return exchange -> {
            byte[] bytes = body.getBytes(UTF_8);
            exchange.sendResponseHeaders(status, bytes.length);
            exchange.getResponseBody().write(bytes);
        };
    }

    /** Keeps the connection open and silent until the receiver closes. */
    static Reply never() {
        return status(200).after(new CountDownLatch(1));
    }

    /** Closes the connection without an answer. */
    static Reply hangUp() {
        return exchange -> {
            throw new IOException("Hanging up, as scripted");
        };
    }

    default Reply withHeader(String name, String value) {
        return exchange -> {
            exchange.getResponseHeaders().add(name, value);
            send(exchange);
        };
    }

    /** Holds the answer back until the test opens the gate. */
    default Reply after(CountDownLatch gate) {
        return exchange -> {
            gate.await();
            send(exchange);
        };
    }
}
