package io.gatehouse.system.guarded;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.vertx.core.Vertx;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An upstream's {@code 102 Processing} is not its answer, so no caller gets the answer that was meant for another. */
class InterimAnswerTest {
    @ParameterizedTest
    @ValueSource(strings = {"GET", "HEAD"})
    void eachCallerGetsItsOwnFinalAnswer(String method) {
        Vertx vertx = Vertx.vertx();
        try {
            vertx.createNetServer()
                    .connectHandler(socket -> socket.handler(request -> {
                        String[] line = request.toString().split(" ", 3);
                        socket.write("HTTP/1.1 102 Processing\r\n\r\n");
                        vertx.setTimer(
                                50,
                                later -> socket.write("HTTP/1.1 200 OK\r\nX-Path: %s\r\nContent-Length: 2\r\n\r\n%s"
                                        .formatted(line[1], line[0].equals("HEAD") ? "" : "{}")));
                    }))
                    .listen(Stack.shared().port(70), "127.0.0.1")
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
            Api.App app = Api.registerApp();

            for (int call = 0; call < 4; call++) {
                String path = "/api/v1/hasty/" + call;
                Api.withKey(app.key())
                        .request(method, path)
                        .then()
                        .statusCode(200)
                        .header("X-Path", path);
            }
        } finally {
            vertx.close().toCompletionStage().toCompletableFuture().join();
        }
    }
}
