package io.gatehouse.common.calls;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.ext.web.Router;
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
        HttpClient client = vertx.createHttpClient(new PoolOptions().setHttp1MaxSize(1));

        List<String> connections = IntStream.of(0, 29, 31, 32)
                .mapToObj(seconds -> {
                    now = Instant.ofEpochSecond(seconds);
                    return done(client.request(HttpMethod.GET, port, "127.0.0.1", "/")
                                    .compose(request -> request.send().compose(HttpClientResponse::body)))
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
