package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs nginx with the configuration that the manual gives. */
class NginxTest {

    private static final int PORT = LocalStack.freePort();

    @AutoClose
    private static final Receiver UPSTREAM = new Receiver();

    private static Process nginx;

    private final App app = registerApp();

    @BeforeAll
    static void startNginx(@TempDir Path folder) throws IOException {
        String manual = Files.readString(LocalStack.checkout().resolve("docs/internal-services.md"));
        String locations = Pattern.compile("(?s)```nginx\n(.*?)```")
                .matcher(manual)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)
                .replace("http://gatehouse-gateway:8081", Stack.shared().internalUrl())
                .replace("http://reports:8080", "http://127.0.0.1:" + UPSTREAM.port());
        Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid nginx.pid; events {}
                http {
                    access_log off;
                    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
                    server { listen 127.0.0.1:%d; %s }
                }""".formatted(PORT, locations));
        nginx = new ProcessBuilder("nginx", "-p", folder + "/", "-c", "nginx.conf", "-e", "stderr")
                .inheritIO()
                .start();
        await().ignoreExceptions().until(() -> through(anonymous()).statusCode() == 401);
    }

    @AfterAll
    static void stopNginx() throws InterruptedException {
        nginx.destroy();
        nginx.waitFor();
    }

    @Test
    void aKeyOrItsJwtGetsThroughAndTheUpstreamSeesOnlyOurJwt() {
        for (RequestSpecification request :
                List.of(withKey(app.key()), anonymous().auth().oauth2(Keys.jwtOf(app)))) {
            assertThat(through(request.header("X-App-Id", "forged")).statusCode())
                    .isEqualTo(200);

            Receiver.Request received =
                    UPSTREAM.requests().get(UPSTREAM.requests().size() - 1);
            assertThat(received.text()).isEqualTo("{}");
            assertThat(received.header("X-App-Id")).isEqualTo(app.id());
            assertThat(received.headers().values().toString()).doesNotContain(app.key());
            assertThat(claimsOf(received.header("Authorization")).getString("aud"))
                    .isEqualTo("gatehouse-internal");
        }
    }

    @Test
    void refusalsKeepTheirStatus() {
        int before = UPSTREAM.requests().size();
        String narrow = Keys.add(app, Map.of("scopes", List.of("openid"))).key();

        assertThat(through(withKey("osc_" + "1".repeat(64))).statusCode()).isEqualTo(401);
        assertThat(through(withKey(narrow)).statusCode()).isEqualTo(403);
        assertThat(through(withKey(app.key()).header("X-Acting-User", UUID.randomUUID()))
                        .statusCode())
                .isEqualTo(403);

        Keys.limit(app, 1, 3_600_000);
        expect(200, Keys.verify(app.key()));
        Response limited = through(withKey(app.key()));
        assertThat(limited.statusCode()).isEqualTo(429);
        assertThat(limited.header("Retry-After")).isNotBlank();
        assertThat(UPSTREAM.requests()).hasSize(before);
    }

    private static Response through(RequestSpecification request) {
        return request.baseUri("http://127.0.0.1:" + PORT).body("{}").post("/reports/today");
    }
}
