package io.gatehouse.common.outbound;

import static io.gatehouse.common.outbound.Loopback.ADDRESS;
import static io.gatehouse.common.outbound.Loopback.NAME;
import static io.gatehouse.common.outbound.Loopback.RESOLVER;
import static io.gatehouse.common.outbound.Loopback.assertFails;
import static io.gatehouse.common.outbound.Loopback.get;
import static io.gatehouse.common.outbound.Loopback.join;
import static io.gatehouse.common.outbound.Loopback.settings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.outbound.OutboundException.Kind;
import io.gatehouse.common.settings.Preflight;
import io.gatehouse.testing.LocalStack;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EgressProxyTest {

    private static final String CREDENTIALS =
            "Basic " + Base64.getEncoder().encodeToString("gate:p@ss".getBytes(UTF_8));

    private final Vertx vertx = Vertx.vertx();
    private final List<String> asked = new CopyOnWriteArrayList<>();
    private final Map<String, String> settings = new HashMap<>();
    private final int port;

    EgressProxyTest(@TempDir Path folder) throws Exception {
        Issued certificate = Issued.selfSigned(NAME);
        port = listen(certificate.server(), request -> request.response().end(request.getHeader("Host")));
        settings.put(
                "ca-file",
                Files.writeString(folder.resolve("ca.pem"), certificate.pem()).toString());
        settings.put("proxy", "http://gate:p%40ss@127.0.0.1:" + listen(new HttpServerOptions(), this::proxy));
    }

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @Test
    void theProxyIsGivenTheAddressThatWasChecked() {
        assertThat(get(client(RESOLVER), "https://" + NAME + ":" + port).body()).hasToString(NAME + ":" + port);
        assertThat(asked).containsExactly("CONNECT 127.0.0.1:" + port);
    }

    @Test
    void plainHttpGoesByItsUrl() {
        assertThat(get(client(RESOLVER), "http://" + NAME + "/hook?a=b").status())
                .isEqualTo(204);
        assertThat(asked).containsExactly("GET http://" + NAME + "/hook?a=b");
    }

    @Test
    void aForbiddenAddressNeverReachesTheProxy() {
        settings.put("allowed-networks", "");
        assertFails(() -> get(client(RESOLVER), "https://" + NAME + ":" + port), Kind.FORBIDDEN_ADDRESS);
        settings.put("proxy-resolves-names", "true");
        assertFails(() -> get(client(RESOLVER), "https://127.0.0.1:" + port), Kind.FORBIDDEN_ADDRESS);
        assertThat(asked).isEmpty();
    }

    @Test
    void namesCanBeLeftToTheProxy() {
        settings.put("proxy-resolves-names", "true");

        assertThat(get(client(host -> Uni.createFrom().item(List.of())), "https://" + NAME + ":" + port)
                        .status())
                .isEqualTo(200);
        assertThat(asked).containsExactly("CONNECT " + NAME + ":" + port);
    }

    @Test
    void theProxysRefusalIsNotBlamedOnTheHost() {
        settings.compute("proxy", (name, url) -> url.replace("p%40ss", "wrong"));

        assertThat(assertFails(() -> get(client(RESOLVER), "https://" + NAME + ":" + port), Kind.CONNECT))
                .contains("egress proxy", "407");
        settings.put("proxy", "http://127.0.0.1:" + LocalStack.freePort());
        assertThat(assertFails(() -> get(client(RESOLVER), "https://" + NAME), Kind.CONNECT))
                .contains("proxy could not be reached");
    }

    @ParameterizedTest
    @CsvSource({
        "proxy, socks5://user:hidden@proxy:1080, PROXY must look like",
        "proxy, http://user:hidden%@proxy:3128, PROXY must spell",
        "proxy-resolves-names, true, PROXY_RESOLVES_NAMES needs",
        "ca-file, pom.xml, CA_FILE must name a file of PEM",
        "ca-file, absent.pem, CA_FILE must name a file of PEM"
    })
    void aWrongSettingStopsTheStart(String name, String value, String complaint) {
        var config = new SmallRyeConfigBuilder()
                .withDefaultValue("gatehouse.outbound." + name, value)
                .build();

        assertThat(OutboundChecks.addTo(new Preflight(config)).problems())
                .singleElement()
                .asString()
                .startsWith("GATEHOUSE_OUTBOUND_" + complaint)
                .doesNotContain("hidden");
    }

    private OutboundHttp client(Resolver resolver) {
        return new OutboundHttp(vertx, settings(settings), resolver);
    }

    /** Whatever it is asked for, it tunnels only to this test's server. */
    private void proxy(HttpServerRequest request) {
        asked.add(request.method() + " " + request.uri());
        if (!CREDENTIALS.equals(request.getHeader("Proxy-Authorization"))) {
            request.response().setStatusCode(407).end();
        } else if (request.method().equals(HttpMethod.CONNECT)) {
            request.pause();
            vertx.createNetClient()
                    .connect(port, ADDRESS.getHostAddress())
                    .onSuccess(server -> request.toNetSocket().onSuccess(client -> {
                        client.pipeTo(server);
                        server.pipeTo(client);
                    }));
        } else {
            request.response().setStatusCode(204).end();
        }
    }

    private int listen(HttpServerOptions options, Handler<HttpServerRequest> handler) {
        return join(vertx.createHttpServer(options).requestHandler(handler).listen(0, ADDRESS.getHostAddress()))
                .actualPort();
    }
}
