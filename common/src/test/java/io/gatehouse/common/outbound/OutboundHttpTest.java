package io.gatehouse.common.outbound;

import static io.gatehouse.common.outbound.Loopback.ADDRESS;
import static io.gatehouse.common.outbound.Loopback.NAME;
import static io.gatehouse.common.outbound.Loopback.PATIENCE;
import static io.gatehouse.common.outbound.Loopback.RESOLVER;
import static io.gatehouse.common.outbound.Loopback.assertFails;
import static io.gatehouse.common.outbound.Loopback.get;
import static io.gatehouse.common.outbound.Loopback.join;
import static io.gatehouse.common.outbound.Loopback.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.outbound.OutboundException.Kind;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against servers of its own on loopback, with a resolver that knows only their names. */
class OutboundHttpTest {

    private final Vertx vertx = Vertx.vertx();
    private final OutboundHttp http = new OutboundHttp(vertx, settings(Map.of()), RESOLVER);

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @Test
    void connectsToTheAddressThatItCheckedAndKeepsTheName() {
        int port = serve("127.0.0.1", 0);
        AtomicInteger lookUps = new AtomicInteger();
        Resolver counting = host -> RESOLVER.addressesOf(host).invoke(lookUps::incrementAndGet);

        OutboundAnswer answer =
                get(new OutboundHttp(vertx, settings(Map.of()), counting), "http://" + NAME + ":" + port);

        assertThat(answer.body()).hasToString(NAME + ":" + port + " at 127.0.0.1");
        assertThat(answer.cut()).isFalse();
        assertThat(lookUps).hasValue(1);
    }

    @Test
    void oneForbiddenAddressAmongANamesRefusesThemAll() throws UnknownHostException {
        List<InetAddress> mixed = List.of(ADDRESS, named(2));
        var guarded = new OutboundHttp(
                vertx, settings(Map.of()), host -> Uni.createFrom().item(mixed));

        assertFails(
                () -> guarded.check(OutboundUrl.parse("https://" + NAME))
                        .await()
                        .atMost(PATIENCE),
                Kind.FORBIDDEN_ADDRESS);
    }

    @Test
    void theDeadlineCoversTheLookUp() {
        var waiting = new OutboundHttp(
                vertx, settings(Map.of()), host -> Uni.createFrom().nothing());
        var request = OutboundRequest.get("https://" + NAME, HttpHeaders.headers(), Duration.ofMillis(50), 1);

        assertFails(() -> waiting.send(request).await().atMost(PATIENCE), Kind.TIMEOUT);
    }

    @Test
    void aNameThatHasMovedIsFollowedAndADeadAddressIsPassedOver() throws UnknownHostException {
        int port = serve("127.0.0.1", 0);
        serve("127.0.0.2", port);
        var records = new AtomicReference<>(List.of(named(1)));
        var following = new OutboundHttp(
                vertx,
                settings(Map.of("allowed-networks", "127.0.0.0/8")),
                host -> Uni.createFrom().item(records.get()));
        String url = "http://" + NAME + ":" + port;
        assertThat(get(following, url).body().toString()).endsWith("127.0.0.1");

        records.set(List.of(named(2)));
        assertThat(get(following, url).body().toString()).endsWith("127.0.0.2");

        records.set(List.of(named(3), named(1)));
        assertThat(get(following, url).body().toString()).endsWith("127.0.0.1");

        serve("127.0.0.3", port);
        assertThat(get(following, url).body().toString())
                .as("what has just failed is tried last")
                .endsWith("127.0.0.1");
    }

    @Test
    void anAnswerThatCannotBeReadSaysWhy() {
        assertThat(assertFails(() -> get(http, answering("220 ready\r\n\r\n")), Kind.PROTOCOL))
                .contains("not valid HTTP");
        String tooLong = "HTTP/1.1 200 OK\r\nX-Policy: " + "a".repeat(64 << 10) + "\r\n\r\n";
        assertThat(assertFails(() -> get(http, answering(tooLong)), Kind.PROTOCOL))
                .contains("65536 bytes");
    }

    @ParameterizedTest
    @CsvSource({"true, 3", "false, 2"})
    void onlyARepeatableRequestIsSentAgain(boolean repeatable, int arrivals) {
        AtomicInteger arrived = new AtomicInteger();
        int port = join(vertx.createHttpServer()
                        .requestHandler(request -> {
                            if (arrived.incrementAndGet() == 1) {
                                request.response().end();
                            } else {
                                request.connection().close();
                            }
                        })
                        .listen(0, ADDRESS.getHostAddress()))
                .actualPort();
        String url = "http://" + NAME + ":" + port;
        get(http, url);
        var write = new OutboundRequest(
                HttpMethod.POST,
                OutboundUrl.parse(url),
                HttpHeaders.headers(),
                Buffer.buffer("{}"),
                PATIENCE,
                1,
                repeatable);

        assertFails(() -> http.send(write).await().indefinitely(), Kind.CLOSED);

        assertThat(arrived).hasValue(arrivals);
    }

    /** With its name, as a resolver gives it. */
    private static InetAddress named(int lastByte) throws UnknownHostException {
        return InetAddress.getByAddress(NAME, new byte[] {127, 0, 0, (byte) lastByte});
    }

    private int serve(String address, int port) {
        return join(vertx.createHttpServer()
                        .requestHandler(request -> request.response().end(request.getHeader("Host") + " at " + address))
                        .listen(port, address))
                .actualPort();
    }

    private String answering(String bytes) {
        return "http://" + NAME + ":"
                + join(vertx.createNetServer()
                                .connectHandler(socket ->
                                        socket.exceptionHandler(reset -> {}).handler(request -> socket.write(bytes)))
                                .listen(0, ADDRESS.getHostAddress()))
                        .actualPort();
    }
}
