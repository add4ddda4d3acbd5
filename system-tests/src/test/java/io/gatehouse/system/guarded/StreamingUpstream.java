package io.gatehouse.system.guarded;

import static org.awaitility.Awaitility.await;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Echoes on a WebSocket. Any other answer never ends, unless the end of its path asks for something else. */
final class StreamingUpstream implements AutoCloseable {

    /** More than the buffers on the way can hold. */
    static final int LARGE = 32 << 20;

    private final Vertx vertx = Vertx.vertx();
    private final AtomicInteger open = new AtomicInteger();

    StreamingUpstream(String address, int port) {
        join(vertx.createHttpServer(new HttpServerOptions().addWebSocketSubProtocol("chat"))
                .requestHandler(this::serve)
                .listen(port, address));
    }

    static <T> T join(Future<T> future) {
        return future.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    void awaitOpen(int count) {
        // Less than the 30 s after which a route gives up by itself.
        await(count + " open at the upstream").atMost(Duration.ofSeconds(20)).until(open::get, now -> now == count);
    }

    @Override
    public void close() {
        join(vertx.close());
    }

    private void serve(HttpServerRequest request) {
        if (request.path().endsWith("refused")) {
            request.response().setStatusCode(426).end("not here");
            return;
        }
        if (request.path().endsWith("large")) {
            request.response().end(Buffer.buffer(new byte[LARGE]));
            return;
        }
        open.incrementAndGet();
        request.connection().closeHandler(closed -> open.decrementAndGet());
        if (request.headers().contains("Upgrade", "websocket", true)) {
            request.toWebSocket()
                    .onSuccess(socket -> socket.textMessageHandler(socket::writeTextMessage)
                            .writeTextMessage("hello " + request.getHeader("X-App-Id")));
        } else if (!request.path().endsWith("silent")) {
            request.response()
                    .setChunked(true)
                    .putHeader("Content-Type", "text/event-stream")
                    .writeHead();
        }
    }
}
