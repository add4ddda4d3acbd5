package io.gatehouse.common.calls;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import java.net.URI;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ConnectionAgeTest {
    @AutoClose
    private final Vertx vertx = Vertx.vertx();

    private volatile Instant now = Instant.EPOCH;

    @Test
    void aBusyCallerOpensANewConnectionAfterHalfAMinute() {
        Router router = Router.router(vertx);
        InstantSource time = () -> now;
        router.route()
                .handler(new ConnectionAge(time.withZone(ZoneOffset.UTC)))
                .handler(
                        context -> context.end(context.request().remoteAddress().toString()));
        int port = done(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1"))
                .actualPort();
        var service = new Replicas("a service", List.of(URI.create("http://127.0.0.1:" + port)));
        var http = new ServiceHttp(vertx);

        List<String> connections = IntStream.of(0, 29, 31, 32)
                .mapToObj(seconds -> {
                    now = Instant.ofEpochSecond(seconds);
                    return http.send(
                                    service,
                                    HttpMethod.GET,
                                    "/",
                                    MultiMap.caseInsensitiveMultiMap(),
                                    Buffer.buffer(),
                                    ServiceHttp.DEADLINE)
                            .await()
                            .indefinitely()
                            .body()
                            .toString();
                })
                .toList();

        assertThat(connections.subList(0, 3)).containsOnly(connections.get(0));
        assertThat(connections.get(3)).isNotEqualTo(connections.get(0));
    }

    private static <T> T done(Future<T> work) {
        return work.toCompletionStage().toCompletableFuture().join();
    }
}
