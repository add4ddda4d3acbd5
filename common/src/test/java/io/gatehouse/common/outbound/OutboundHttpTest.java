package io.gatehouse.common.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.outbound.OutboundException.Kind;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.JksOptions;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against servers of its own on loopback, with a resolver that knows only their names. */
class OutboundHttpTest {
    private static final String NAME = "partner.example";
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Vertx vertx = Vertx.vertx();
    private final AtomicInteger lookUps = new AtomicInteger();
    private final Resolver resolver = host -> {
        lookUps.incrementAndGet();
        return Uni.createFrom().item(List.of(LOOPBACK));
    };

    private record Settings(Optional<List<String>> allowedNetworks, boolean allowHttp) implements OutboundSettings {
        static final Settings LOCAL = new Settings(Optional.of(List.of(LOOPBACK.getHostAddress())), true);
    }

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @Test
    void connectsToTheAddressThatItCheckedAndKeepsTheName() {
        int port = serve(new HttpServerOptions());

        OutboundAnswer answer =
                get(new OutboundHttp(vertx, Settings.LOCAL, resolver), "http://" + NAME + ":" + port, PATIENCE);

        assertThat(answer.body()).hasToString(NAME + ":" + port);
        assertThat(answer.cut()).isFalse();
        assertThat(lookUps).hasValue(1);
    }

    @Test
    void oneForbiddenAddressAmongANamesRefusesThemAll() throws UnknownHostException {
        List<InetAddress> mixed = List.of(LOOPBACK, InetAddress.getByAddress(new byte[] {127, 0, 0, 2}));
        var http =
                new OutboundHttp(vertx, Settings.LOCAL, host -> Uni.createFrom().item(mixed));

        assertFails(
                () -> http.check(OutboundUrl.parse("https://" + NAME)).await().atMost(PATIENCE),
                Kind.FORBIDDEN_ADDRESS);
    }

    @Test
    void theDeadlineCoversTheLookUp() {
        var http =
                new OutboundHttp(vertx, Settings.LOCAL, host -> Uni.createFrom().nothing());

        assertFails(() -> get(http, "https://" + NAME, Duration.ofMillis(50)), Kind.TIMEOUT);
    }

    @Test
    void anAnswerThatIsNotHttpSaysSo() {
        int port = join(vertx.createNetServer()
                        .connectHandler(socket -> socket.handler(request -> socket.write("220 ready\r\n\r\n")))
                        .listen(0, LOOPBACK.getHostAddress()))
                .actualPort();

        assertFails(
                () -> get(new OutboundHttp(vertx, Settings.LOCAL, resolver), "http://" + NAME + ":" + port, PATIENCE),
                Kind.PROTOCOL);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 102, 103, 199})
    void anInterimAnswerIsWaitedOutAndShiftsNoLaterOne(int status) {
        String url = "http://" + NAME + ":" + serveAfterInterim(status);
        var http = new OutboundHttp(vertx, Settings.LOCAL, resolver);

        assertThat(Stream.of("/one", "/two", "/ten")
                        .map(path -> get(http, url + path, PATIENCE).body().toString()))
                .containsExactly("/one", "/two", "/ten");
    }

    @Test
    void aSwitchOfProtocolThatNobodyAskedForIsNoAnswer() {
        String url = "http://" + NAME + ":" + serveAfterInterim(101) + "/one";

        assertFails(() -> get(new OutboundHttp(vertx, Settings.LOCAL, resolver), url, PATIENCE), Kind.CLOSED);
    }

    @Test
    void aCertificateMustBeTrustedAndNameTheHost(@TempDir Path folder) throws Exception {
        JksOptions certificate = selfSigned(folder);
        int port = serve(new HttpServerOptions().setSsl(true).setKeyCertOptions(certificate));
        var trusting =
                new OutboundHttp(vertx, Settings.LOCAL, resolver, new HttpClientOptions().setTrustOptions(certificate));

        assertThat(get(trusting, "https://" + NAME + ":" + port, PATIENCE).status())
                .isEqualTo(200);
        assertFails(() -> get(trusting, "https://other.example:" + port, PATIENCE), Kind.TLS);
        assertFails(
                () -> get(new OutboundHttp(vertx, Settings.LOCAL, resolver), "https://" + NAME + ":" + port, PATIENCE),
                Kind.TLS);
    }

    /** Answers with the Host header that it got. */
    private int serve(HttpServerOptions options) {
        return join(vertx.createHttpServer(options)
                        .exceptionHandler(refusedHandshake -> {})
                        .requestHandler(request -> request.response().end(request.getHeader("Host")))
                        .listen(0, LOOPBACK.getHostAddress()))
                .actualPort();
    }

    /** Answers with the first four characters of the path, some time after an interim answer. */
    private int serveAfterInterim(int status) {
        return join(vertx.createNetServer()
                        .connectHandler(socket -> socket.handler(request -> {
                            socket.write("HTTP/1.1 " + status + " Wait\r\n\r\n");
                            vertx.setTimer(
                                    50,
                                    later -> socket.write(
                                            "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n" + request.getString(4, 8)));
                        }))
                        .listen(0, LOOPBACK.getHostAddress()))
                .actualPort();
    }

    private static JksOptions selfSigned(Path folder) throws Exception {
        String store = folder.resolve("store").toString();
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=" + NAME,
                        "-ext",
                        "san=dns:" + NAME,
                        "-keystore",
                        store,
                        "-storepass",
                        "password")
                .start();
        assertThat(keytool.waitFor()).isZero();
        return new JksOptions().setPath(store).setPassword("password");
    }

    private static OutboundAnswer get(OutboundHttp http, String url, Duration deadline) {
        return http.send(OutboundRequest.get(url, HttpHeaders.headers(), deadline, 1_024))
                .await()
                .atMost(PATIENCE);
    }

    private static void assertFails(Runnable call, Kind kind) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        OutboundException.class,
                        failure -> assertThat(failure.kind()).isEqualTo(kind));
    }

    private static <T> T join(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
