package io.gatehouse.common.outbound;

import static io.gatehouse.common.outbound.Loopback.ADDRESS;
import static io.gatehouse.common.outbound.Loopback.NAME;
import static io.gatehouse.common.outbound.Loopback.RESOLVER;
import static io.gatehouse.common.outbound.Loopback.assertFails;
import static io.gatehouse.common.outbound.Loopback.get;
import static io.gatehouse.common.outbound.Loopback.join;
import static io.gatehouse.common.outbound.Loopback.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.outbound.OutboundException.Kind;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemTrustOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {

    private final Vertx vertx = Vertx.vertx();
    private final Issued root = Issued.selfSigned("root");
    private final Issued intermediate = root.issue("intermediate");
    private final String caFile;
    private final OutboundHttp http;

    TlsTest(@TempDir Path folder) throws Exception {
        caFile = Files.writeString(
                        folder.resolve("ca.pem"), Issued.selfSigned("another").pem() + root.pem())
                .toString();
        http = new OutboundHttp(vertx, settings(Map.of("ca-file", caFile)), RESOLVER);
    }

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @Test
    void theOperatorsCaIsTrustedBesideThePublicOnes() throws Exception {
        String url = serve(intermediate.issue(NAME).server(intermediate));

        assertThat(get(http, url).status()).isEqualTo(200);
        assertFails(() -> get(new OutboundHttp(vertx, settings(Map.of()), RESOLVER), url), Kind.TLS);
        assertThat(new CertificateCheck(CertificateCheck.read(caFile)).getAcceptedIssuers())
                .hasSize(new CertificateCheck(List.of()).getAcceptedIssuers().length + 2);
    }

    @Test
    void eachFaultOfACertificateHasItsOwnSentence() throws Exception {
        Issued unknown = Issued.selfSigned("unknown");
        Issued lapsed = root.issue("lapsed", -2, -1);

        assertThat(faultOf(root.issue("other.example").server())).contains("not for " + NAME);
        assertThat(faultOf(root.issue(NAME, -2, -1).server())).contains("The certificate expired at 20");
        assertThat(faultOf(root.issue(NAME, 1, 2).server())).contains("not valid until 20");
        assertThat(faultOf(lapsed.issue(NAME).server(lapsed))).contains("in the chain expired");
        String underscored = serve(root.issue("a_b.example").server()).replace(NAME, "a_b.example");
        assertThat(assertFails(() -> get(http, underscored), Kind.TLS)).contains("underscore");
        assertThat(faultOf(Issued.selfSigned(NAME).server())).contains("self-signed");
        assertThat(faultOf(intermediate.issue(NAME).server())).contains("Send the intermediate");
        assertThat(faultOf(unknown.issue(NAME).server(unknown))).contains("no CA that this platform trusts");
    }

    @Test
    void eachFaultOfAHandshakeHasItsOwnSentence() throws Exception {
        HttpServerOptions demanding = root.issue(NAME)
                .server()
                .setClientAuth(ClientAuth.REQUIRED)
                .setTrustOptions(new PemTrustOptions().addCertPath(caFile));

        assertThat(faultOf(demanding)).contains("demands a client certificate, and");
        assertThat(faultOf(new HttpServerOptions())).contains("does not speak TLS");
        assertThat(faultAfter(alert(70))).contains("neither TLS 1.2 nor TLS 1.3");
        assertThat(faultAfter(alert(40))).contains("no cipher suite");
        assertThat(faultAfter(alert(112))).contains("no certificate for this name");
        assertThat(faultAfter(Buffer.buffer())).contains("broke off the handshake");
    }

    private String faultOf(HttpServerOptions server) {
        return assertFails(() -> get(http, serve(server)), Kind.TLS);
    }

    /** Of a server that answers the client's hello with these bytes. */
    private String faultAfter(Buffer bytes) {
        int port = join(vertx.createNetServer()
                        .connectHandler(socket -> socket.handler(hello -> socket.end(bytes)))
                        .listen(0, ADDRESS.getHostAddress()))
                .actualPort();
        return assertFails(() -> get(http, "https://" + NAME + ":" + port), Kind.TLS);
    }

    private static Buffer alert(int description) {
        return Buffer.buffer(new byte[] {21, 3, 3, 0, 2, 2, (byte) description});
    }

    private String serve(HttpServerOptions options) {
        return "https://" + NAME + ":"
                + join(vertx.createHttpServer(options)
                                .exceptionHandler(refusedHandshake -> {})
                                .requestHandler(request -> request.response().end())
                                .listen(0, ADDRESS.getHostAddress()))
                        .actualPort();
    }
}
