package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuardedRoutesTest {

    private final App app = registerApp();

    @AutoClose
    private final Receiver upstream = new Receiver(Stack.shared().port(70));

    @Test
    void theUpstreamGetsTheRequestWithAJwtInPlaceOfAllThatTheCallerClaimed() {
        upstream.replying(
                Reply.of(418, "short and stout").withHeader("X-Pot", "tea").withHeader("Set-Cookie", "sid=planted"));
        List<String> forged = List.of(
                "X-App-Id",
                "X_App_Id",
                "X-User-Token",
                "X-Forwarded-For",
                "X-Forwarded-User",
                "X-Forwarded-Host",
                "X-Forwarded-Proto",
                "X-Original-URL",
                "X-HTTP-Method-Override",
                "Authorization",
                "Cookie");
        RequestSpecification request =
                withKey(app.key()).header("X-Colour", "green").body("{\"n\": 1.10}");
        forged.forEach(header -> request.header(header, "forged"));

        Response answer = request.urlEncodingEnabled(false).post("/api/v1/stats/daily?from=a%20b");

        assertThat(answer.statusCode() + " " + answer.asString() + " " + answer.header("X-Pot"))
                .isEqualTo("418 short and stout tea");
        assertThat(answer.cookies()).isEmpty();
        Receiver.Request received = upstream.awaitFirst();
        assertThat(received.uri()).hasToString("/api/v1/stats/daily?from=a%20b");
        assertThat(received.text()).isEqualTo("{\"n\": 1.10}");
        assertThat(received.header("X-Colour")).isEqualTo("green");
        assertThat(received.header("X-Forwarded-Proto") + "://" + received.header("X-Forwarded-Host"))
                .isEqualTo(Stack.shared().url());
        assertThat(received.headers().values().toString()).doesNotContain("forged", app.key());
        assertThat(claimsOf(received.header("Authorization")).getMap("$"))
                .containsAllEntriesOf(Map.of("sub", app.id(), "client_id", app.id(), "aud", "gatehouse-internal"))
                .containsKeys("key_id", "scope", "capabilities")
                .doesNotContainKey("act");
    }

    @Test
    void theUpstreamsJwtOpensNeitherTheGatewayNorOurOwnServices() {
        withKey(app.key()).get("/api/v1/stats");
        String pass = upstream.awaitFirst().header("Authorization");
        String registry = Stack.shared().urls("GATEHOUSE_REGISTRY_URLS").get(0);

        refused(401, "invalid_key", anonymous().header("Authorization", pass).get("/api/v1/stats"));
        expect(403, anonymous().baseUri(registry).header("Authorization", pass).get("/api/v1/apps/{id}", app.id()));
    }

    @Test
    void aRouteTakesOnlyItsMethodsItsScopeAndWholeSegments() {
        String narrow = Keys.add(app, Map.of("scopes", List.of("openid"))).key();

        refused(401, "missing_credentials", anonymous().get("/api/v1/stats"));
        refused(403, "missing_scopes", withKey(narrow).get("/api/v1/stats"));
        refused(405, "method_not_allowed", withKey(app.key()).delete("/api/v1/stats"));
        refused(400, "missing_acting_user", withKey(app.key()).get("/api/v1/notes"));
        expect(404, withKey(app.key()).get("/api/v1/statsandmore"));

        assertThat(upstream.requests()).isEmpty();
    }

    @Test
    void aBodyIsStreamedUpToTheRoutesOwnLimit() {
        byte[] large = new byte[3 << 19];
        new Random(1).nextBytes(large);

        assertThat(upload(large).statusCode()).isEqualTo(200);
        assertThat(upstream.awaitFirst().body()).isEqualTo(large);

        expect(413, upload(new byte[(2 << 20) + 1]));
        assertThat(upstream.requests()).hasSize(1);
    }

    @Test
    void anUpstreamThatIsDownGives503() {
        Response answer = withKey(app.key()).get("/api/v1/gone");

        assertThat(expect(503, answer).getString("error")).contains("/api/v1/gone");
        assertThat(answer.header("Retry-After")).isNotNull();
    }

    @Test
    void anUpstreamThatFallsSilentIsCutOff() {
        upstream.replying(Reply.never(), exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
            new CountDownLatch(1).await();
        });

        expect(503, withKey(app.key()).get("/api/v1/hasty"));
        assertThatThrownBy(() -> withKey(app.key()).get("/api/v1/hasty").asString())
                .isInstanceOf(IOException.class);
    }

    @Test
    void aWriteThatMayHaveArrivedIsNotToldToRetry() {
        upstream.replying(Reply.never(), Reply.hangUp());

        Response silent = withKey(app.key()).post("/api/v1/hasty");
        Response closed = withKey(app.key()).delete("/api/v1/hasty");

        refused(504, "upstream_timeout", silent);
        refused(502, "upstream_failed", closed);
        assertThat(List.of(silent, closed)).allMatch(answer -> answer.header("Retry-After") == null);
        assertThat(upstream.requests()).hasSize(2);
        expect(503, withKey(app.key()).post("/api/v1/gone"));
    }

    @Test
    void theAllowListDecidesCorsWhateverTheUpstreamSays() {
        upstream.replying(Reply.status(200)
                .withHeader("Access-Control-Allow-Origin", "*")
                .withHeader("Access-Control-Expose-Headers", "X-Total"));

        Response listed =
                withKey(app.key()).header("Origin", Stack.shared().url()).get("/api/v1/stats");
        Response other =
                withKey(app.key()).header("Origin", "https://other.example").get("/api/v1/stats");

        assertThat(listed.headers().getValues("Access-Control-Allow-Origin"))
                .containsExactly(Stack.shared().url());
        assertThat(listed.headers().getValues("Access-Control-Expose-Headers").toString())
                .contains("X-Total", "RateLimit-Limit");
        assertThat(other.headers().toString()).doesNotContainIgnoringCase("Access-Control");
    }

    @Test
    void aTransferCodingThatWeCannotUndoIsNotPassedOffAsNone() throws IOException {
        upstream.close();
        try (var odd = new ServerSocket(Stack.shared().port(70), 1, InetAddress.getLoopbackAddress())) {
            odd.setSoTimeout(30_000);
            var answer = CompletableFuture.supplyAsync(() -> withKey(app.key()).delete("/api/v1/hasty"));
            try (Socket gateway = odd.accept()) {
                assertThat(gateway.getInputStream().read()).isEqualTo('D');
                gateway.getOutputStream()
                        .write("HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n".getBytes(UTF_8));
                refused(502, "upstream_failed", answer.join());
            }
        }
    }

    @Test
    void aHeaderThatConnectionNamesStopsAtTheGateway() {
        upstream.replying(Reply.status(200).withHeader("Connection", "X-Hop").withHeader("X-Hop", "out"));

        Response answer = withKey(app.key())
                .header("Connection", "keep-alive, X-Hop, X-App-Id")
                .header("X-Hop", "in")
                .get("/api/v1/stats");

        assertThat(answer.header("X-Hop")).isNull();
        assertThat(upstream.awaitFirst().header("X-Hop")).isNull();
        assertThat(upstream.awaitFirst().header("X-App-Id")).isEqualTo(app.id());
    }

    /** In chunks, so that the gateway learns the size only by counting. */
    private Response upload(byte[] body) {
        return withKey(app.key())
                .contentType(ContentType.BINARY)
                .body(new ByteArrayInputStream(body))
                .post("/api/v1/stats");
    }
}
