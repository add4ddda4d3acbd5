package io.gatehouse.local.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.gatehouse.local.host.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Where the demo's partner receives its webhooks. */
final class PartnerEndpoint implements AutoCloseable {

    private final BlockingQueue<ReceivedWebhook> deliveries = new LinkedBlockingQueue<>();
    private final HttpServer server;

    PartnerEndpoint() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/webhook", this::receive);
        server.start();
    }

    String url() {
        return Ports.url(server.getAddress().getPort()) + "/webhook";
    }

    ReceivedWebhook next() throws InterruptedException {
        ReceivedWebhook delivery = deliveries.poll(1, TimeUnit.MINUTES);
        if (delivery == null) {
            throw Tour.stop("no webhook arrived within a minute");
        }
        return delivery;
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void receive(HttpExchange exchange) throws IOException {
        try (exchange) {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            exchange.sendResponseHeaders(204, -1);
            deliveries.add(new ReceivedWebhook(exchange.getRequestHeaders(), body));
        }
    }
}
