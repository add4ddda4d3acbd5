package io.gatehouse.local.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.gatehouse.local.demo.DemoClient.Credential;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class DemoClientTest {

    private final List<String> idempotencyKeys = new CopyOnWriteArrayList<>();

    @Test
    void anUnavailableServiceIsAskedAgainUnderOneIdempotencyKey() throws Exception {
        assertThat(statusesShownAfter(2)).containsExactly(503, 503, 409);
        assertThat(Set.copyOf(idempotencyKeys)).hasSize(1);
    }

    @Test
    void oneThatStaysAwayIsGivenUp() throws Exception {
        assertThat(statusesShownAfter(100)).hasSize(5).containsOnly(503);
    }

    private List<Integer> statusesShownAfter(int outages) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                idempotencyKeys.add(exchange.getRequestHeaders().getFirst("Idempotency-Key"));
                exchange.sendResponseHeaders(idempotencyKeys.size() > outages ? 409 : 503, 2);
                exchange.getResponseBody().write("{}".getBytes(UTF_8));
            }
        });
        server.start();
        try {
            List<Integer> shown = new ArrayList<>();
            new DemoClient("http://127.0.0.1:" + server.getAddress().getPort(), Duration.ZERO)
                    .post(Credential.app("key"), "/", Map::of, answer -> shown.add(answer.status()));
            return shown;
        } finally {
            server.stop(0);
        }
    }
}
