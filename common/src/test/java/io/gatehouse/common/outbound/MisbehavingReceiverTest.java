package io.gatehouse.common.outbound;

import static io.gatehouse.common.outbound.Loopback.NAME;
import static io.gatehouse.common.outbound.Loopback.PATIENCE;
import static io.gatehouse.common.outbound.Loopback.RESOLVER;
import static io.gatehouse.common.outbound.Loopback.assertFails;
import static io.gatehouse.common.outbound.Loopback.get;
import static io.gatehouse.common.outbound.Loopback.join;
import static io.gatehouse.common.outbound.Loopback.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.common.outbound.OutboundException.Kind;
import io.gatehouse.testing.MisbehavingServer;
import io.gatehouse.testing.MisbehavingServer.Fault;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MisbehavingReceiverTest {

    private final Vertx vertx = Vertx.vertx();
    private final OutboundHttp http = new OutboundHttp(vertx, settings(Map.of()), RESOLVER);

    @AutoClose
    private final MisbehavingServer server = new MisbehavingServer(0);

    MisbehavingReceiverTest() throws IOException {}

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"HALF_CLOSE_BEFORE_ANSWER", "HALF_CLOSE_IN_BODY", "UNASKED_SWITCH", "LATE_SECOND_ANSWER"})
    void anOddAnswerIsReadAndShiftsNoLaterOne(Fault fault) {
        List<String> paths = List.of(fault.path(1), Fault.NONE.path(2), Fault.NONE.path(3));

        assertThat(paths.stream().map(path -> get(http, url(path)).body().toString()))
                .isEqualTo(paths);
    }

    @ParameterizedTest
    @EnumSource(names = {"HALF_CLOSE_BEFORE_ANSWER", "UNASKED_SWITCH"})
    void someAreNoAnswer(Fault fault) {
        assertFails(() -> get(http, url(fault.path(1))), Kind.CLOSED);
    }

    @Test
    void aServerThatAnswersTwiceHasItsConnectionsUsedOnce() {
        get(http, url(Fault.LATE_SECOND_ANSWER.path(1)));
        server.answerAgain();
        await().until(() -> server.openConnections() == 0);

        get(http, url(Fault.NONE.path(2)));
        get(http, url(Fault.NONE.path(3)));

        assertThat(server.connections()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void noAnswerReachesTheWrongRequest(long seed) {
        sendAtOnce(MisbehavingServer.paths(seed, 600, Fault.shortOfSecondAnswers()));
        assertThat(server.connections()).as("connections were reused").isLessThan(server.requests() * 2 / 3);

        sendAtOnce(MisbehavingServer.paths(seed, 200, Fault.prompt()));
    }

    private void sendAtOnce(List<String> paths) {
        Multi.createFrom()
                .iterable(paths)
                .onItem()
                .transformToUni(this::postAndCheck)
                .merge(8)
                .collect()
                .last()
                .await()
                .indefinitely();
    }

    private Uni<?> postAndCheck(String path) {
        Buffer body = Buffer.buffer(new byte[path.contains("EARLY") ? 256 << 10 : 100]);
        boolean getsNone = path.endsWith("HALF_CLOSE_BEFORE_ANSWER") || path.endsWith("UNASKED_SWITCH");
        return http.send(new OutboundRequest(
                        HttpMethod.POST,
                        OutboundUrl.parse(url(path)),
                        HttpHeaders.headers(),
                        body,
                        PATIENCE,
                        1_024,
                        true))
                .invoke(answer -> {
                    assertThat(answer.headers().get("X-Path")).isEqualTo(path);
                    assertThat(path).startsWith(answer.body().toString());
                    assertThat(answer.cut()).as(path).isEqualTo(answer.body().length() < path.length());
                })
                .onFailure(failure -> getsNone && failure instanceof OutboundException)
                .recoverWithNull();
    }

    private String url(String path) {
        return "http://" + NAME + ":" + server.port() + path;
    }
}
