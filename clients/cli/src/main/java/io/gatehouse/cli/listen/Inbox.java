package io.gatehouse.cli.listen;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.gatehouse.cli.platform.CommandFailure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;

/** A webhook endpoint on loopback. It takes only what was signed, in the last minutes, with its secret. */
final class Inbox implements AutoCloseable {

    private static final int MAX_BYTES = 4 << 20;

    private final HttpServer server;
    private final BlockingQueue<String> bodies = new LinkedBlockingQueue<>();

    /** Holds the port from now on, and answers once it is opened. */
    Inbox(int port) {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        } catch (IOException | IllegalArgumentException unusable) {
            throw CommandFailure.usage("Could not listen on port %d: %s. Choose another with --port."
                    .formatted(port, unusable.getMessage()));
        }
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    void open(String secret) {
        Webhook verifier = verifierOf(secret);
        server.createContext("/", exchange -> receive(exchange, verifier));
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
    }

    String take() throws InterruptedException {
        return bodies.take();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void receive(HttpExchange exchange, Webhook verifier) throws IOException {
        try (exchange) {
            String body = new String(exchange.getRequestBody().readNBytes(MAX_BYTES), UTF_8);
            try {
                verifier.verify(body, exchange.getRequestHeaders());
            } catch (WebhookVerificationException forged) {
                System.err.println("Refused a request: " + forged.getMessage() + ".");
                exchange.sendResponseHeaders(401, -1);
                return;
            }
            exchange.sendResponseHeaders(204, -1);
            bodies.add(body);
        }
    }

    private static Webhook verifierOf(String secret) {
        try {
            return new Webhook(secret);
        } catch (EmptyWebhookSecretException | IllegalArgumentException malformed) {
            throw CommandFailure.usage("A webhook's secret is whsec_ and then base64.");
        }
    }
}
