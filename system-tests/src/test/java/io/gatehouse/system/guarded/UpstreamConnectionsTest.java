package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a gateway of its own, which has eight connections to an upstream, and a hosts file for its DNS. */
class UpstreamConnectionsTest {

    private static final int PORT = LocalStack.freePort();
    private static final int BUSY_PORT = LocalStack.freePort();

    private static Path hosts;

    @AutoClose
    private static ExtraService gateway;

    private final App app = registerApp();

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        hosts = folder.resolve("hosts");
        resolveTo();
        gateway = ExtraService.launch(
                        Stack.shared(),
                        "auth-gateway",
                        Map.of(
                                "JAVA_TOOL_OPTIONS", "-Djdk.net.hosts.file=" + hosts,
                                "GATEHOUSE_UPSTREAM_CONNECTIONS", "8",
                                "GATEHOUSE_ROUTES_NAMED_PREFIX", "/named",
                                "GATEHOUSE_ROUTES_NAMED_UPSTREAM", "http://reports.test:" + PORT,
                                "GATEHOUSE_ROUTES_BUSY_PREFIX", "/busy",
                                "GATEHOUSE_ROUTES_BUSY_UPSTREAM", "http://127.0.0.1:" + BUSY_PORT,
                                "GATEHOUSE_ROUTES_BRIEF_PREFIX", "/brief",
                                "GATEHOUSE_ROUTES_BRIEF_UPSTREAM", "http://127.0.0.1:" + BUSY_PORT,
                                "GATEHOUSE_ROUTES_BRIEF_TIMEOUT", "2s"))
                .awaitReady();
    }

    @Test
    void aNameIsFollowedWhileItsOldAddressStillAnswersAndThroughAFaultOfDns() throws IOException {
        Vertx vertx = Vertx.vertx();
        try {
            Stream.of("127.0.0.1", "127.0.0.2")
                    .forEach(address -> StreamingUpstream.join(vertx.createHttpServer()
                            .requestHandler(
                                    request -> request.response().end(request.getHeader("Host") + " at " + address))
                            .listen(PORT, address)));
            resolveTo("127.0.0.1");
            awaitServedAt("127.0.0.1");

            resolveTo("127.0.0.3", "127.0.0.2");
            awaitServedAt("127.0.0.2");

            resolveTo();
            await().during(Duration.ofSeconds(5))
                    .untilAsserted(() -> assertThat(servedAt()).endsWith("127.0.0.2"));
        } finally {
            StreamingUpstream.join(vertx.close());
        }
    }

    @Test
    void oneAppsSlowCallsLeaveConnectionsForAnother() {
        CountDownLatch gate = new CountDownLatch(1);
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest slow = HttpRequest.newBuilder(URI.create(gateway.url() + "/busy"))
                .header("X-Api-Key", app.key())
                .build();
        try (Receiver upstream = new Receiver(BUSY_PORT)) {
            upstream.replying(request -> request.header("X-App-Id").equals(app.id())
                    ? Reply.status(200).after(gate)
                    : Reply.status(200));
            var calls = Stream.generate(() -> client.sendAsync(slow, BodyHandlers.discarding()))
                    .limit(20)
                    .toList();
            upstream.await(3);

            refused(
                    503,
                    "upstream_busy",
                    withKey(app.key()).baseUri(gateway.url()).post("/brief"));
            withKey(registerApp().key())
                    .baseUri(gateway.url())
                    .get("/busy")
                    .then()
                    .statusCode(200);
            assertThat(upstream.requests()).hasSize(4);

            gate.countDown();
            assertThat(calls).allMatch(call -> call.join().statusCode() == 200);
        }
    }

    private void awaitServedAt(String address) {
        await().until(this::servedAt, ("reports.test:" + PORT + " at " + address)::equals);
    }

    private String servedAt() {
        return withKey(app.key()).baseUri(gateway.url()).post("/named").asString();
    }

    private static void resolveTo(String... addresses) throws IOException {
        Files.write(
                hosts,
                Stream.concat(
                                Stream.of("127.0.0.1 localhost"),
                                Stream.of(addresses).map(address -> address + " reports.test"))
                        .toList());
    }
}
