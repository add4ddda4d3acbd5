package io.gatehouse.system.input;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A setting is obeyed, or named when the service starts. */
class SettingsTest {

    private final Stack stack = Stack.shared();

    @Test
    void aRouteWithAnUnderscoreGuardsItsPathAndAnUnknownNameIsAWarning() {
        App app = Api.registerApp(Map.of("scopes", List.of("resources.read")));
        Map<String, String> settings = Map.of(
                "GATEHOUSE_ROUTES_GONE_FOR_GOOD_PREFIX", "/api/v1/gone/admin",
                "GATEHOUSE_ROUTES_GONE_FOR_GOOD_UPSTREAM", "http://127.0.0.1:" + stack.port(71),
                "GATEHOUSE_ROUTES_GONE_FOR_GOOD_SCOPE", "resources.write",
                "GATEHOUSE_ROUTES_GONE_FOR_GOOD_MAX_BODY", "1K",
                "GATEHOUSE_LIMIT_BODY", "2M");

        try (ExtraService gateway = stack.start("auth-gateway", settings)) {
            refused(
                    403,
                    "missing_scopes",
                    withKey(app.key()).baseUri(gateway.url()).get("/api/v1/gone/admin"));
            assertThat(gateway.log().lines().filter(line -> line.startsWith("Warning: ")))
                    .containsExactly(
                            "Warning: GATEHOUSE_LIMIT_BODY is not a setting. The nearest is GATEHOUSE_LIMITS_BODY");
        }
    }

    @Test
    void aClientWithAnUnderscoreGetsItsToken() {
        String secret = "s".repeat(32);

        try (ExtraService tokens = stack.start("token-service", Map.of("GATEHOUSE_CLIENTS_SEED_BANK_SECRET", secret))) {
            for (String id : List.of("seed_bank", "seed-bank")) {
                expect(
                        200,
                        anonymous()
                                .baseUri(tokens.url())
                                .contentType(ContentType.URLENC)
                                .auth()
                                .preemptive()
                                .basic(id, secret)
                                .body("grant_type=client_credentials")
                                .post("/oauth/token"));
            }
        }
    }

    @Test
    void aMistakeInAnySourceStopsTheStart(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("more.properties"), """
                gatehouse.clients.notes.secrets=hidden
                gatehouse.xrpc.notes.methods=not an NSID
                """);
        Map<String, String> settings =
                Map.of("GATEHOUSE_ROUTES_NOTES_SCOPES", "openid", "QUARKUS_CONFIG_LOCATIONS", file.toString());

        try (ExtraService gateway = ExtraService.launch(stack, "auth-gateway", settings)) {
            assertThat(gateway.awaitExit()).isEqualTo(1);
            assertThat(gateway.log())
                    .contains(
                            "GATEHOUSE_ROUTES_NOTES_SCOPES is not a setting. The nearest is GATEHOUSE_ROUTES_NOTES_SCOPE\n",
                            "The nearest is GATEHOUSE_CLIENTS_NOTES_SECRET\n",
                            "GATEHOUSE_XRPC_NOTES_METHODS must list NSIDs")
                    .doesNotContain("hidden");
        }
    }
}
