package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing reaches an internal route from outside, and reaching a service's port gains nothing. */
class BackDoorsTest {

    private static final App APP = registerApp();

    @ParameterizedTest
    @CsvSource({
        "/internal/check, 404",
        "/internal/ping, 404",
        "/internal/xrpc/com.atproto.repo.listRecords, 404",
        "/internal/apps/x1/status, 404",
        "/metrics, 404",
        "/health/ready, 404",
        "/q/health, 404",
        "//internal/check, 400",
        "/api/v1/stats/../../../internal/check, 400",
        "/api/v1/stats/%2e%2e/notes, 400",
        "/api/v1/stats/.%2E/notes, 400",
        "/api/v1/stats/%252e%252e/notes, 400",
        "/api/v1/stats/..;/notes, 400",
        "/api/v1/stats/..%5cnotes, 400",
        "/api/v1/stats%2f..%2fnotes, 400",
        "/api/v1/apps/..%2F..%2F..%2Finternal%2Fsummary, 400",
        "/api/v1/webhooks/%2e%2e%2f%2e%2e%2f%2e%2e%2finternal%2fsummary, 400"
    })
    void noSpellingOfAPathLeavesItsRoute(String path, int status) throws IOException {
        try (var upstream = new Receiver(Stack.shared().port(70))) {
            assertThat(statusLineOf(path)).startsWith("HTTP/1.1 " + status);
            assertThat(upstream.requests()).isEmpty();
        }
    }

    @Test
    void identityHeadersCountForNothing() {
        Response answer = anonymous()
                .headers(
                        "X-App-Id",
                        APP.id(),
                        "X-User-Id",
                        UUID.randomUUID(),
                        "X-Acting-User",
                        UUID.randomUUID(),
                        "X-Forwarded-User",
                        "operator")
                .get("/api/v1/apps/{id}", APP.id());

        refused(401, "missing_credentials", answer);
    }

    @ParameterizedTest
    @CsvSource({
        "REGISTRY, GET, /api/v1/admin/apps",
        "REGISTRY, GET, /api/v1/catalog",
        "TOKEN, POST, /internal/key-lookups",
        "TOKEN, POST, /internal/key-lookups/batch",
        "TOKEN, POST, /internal/renewals",
        "TOKEN, GET, /api/v1/apps/x1/keys",
        "WEBHOOK, GET, /internal/summary",
        "WEBHOOK, GET, /api/v1/webhooks"
    })
    void aServiceTakesOnlyAnInternalJwtThatWeSigned(String service, String method, String path) {
        String url = Stack.shared().urls("GATEHOUSE_" + service + "_URLS").get(0);
        String partners = Keys.jwtOf(APP);
        String[] parts = partners.split("\\.", -1);
        String claims = encode(
                "{\"iss\":\"%s\",\"sub\":\"operator\",\"aud\":\"gatehouse-internal\",\"groups\":[\"operator\"],\"iat\":1,\"exp\":9999999999}"
                        .formatted(Stack.shared().url()));

        expect(
                401,
                asOperator()
                        .baseUri(url)
                        .header("X-Api-Key", APP.key())
                        .body("{}")
                        .request(method, path));
        for (String jwt : List.of(
                partners,
                parts[0] + "." + claims + "." + parts[2],
                encode("{\"alg\":\"none\"}") + "." + claims + ".")) {
            expect(401, anonymous().baseUri(url).auth().oauth2(jwt).body("{}").request(method, path));
        }
    }

    private static String encode(String json) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(json.getBytes(UTF_8));
    }

    /** Over a bare socket, because HTTP clients tidy a path. */
    private static String statusLineOf(String path) throws IOException {
        try (var socket =
                new Socket(InetAddress.getLoopbackAddress(), Stack.shared().port(0))) {
            socket.getOutputStream()
                    .write("GET %s HTTP/1.1\r\nHost: localhost\r\nX-Api-Key: %s\r\nConnection: close\r\n\r\n"
                            .formatted(path, APP.key())
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
