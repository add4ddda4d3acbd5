package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.notNullValue;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A gateway with the secrets that the CLI prints and none of the allowances for development, behind a proxy. */
class ProductionGatewayTest {
    private static final String PUBLIC_URL = "https://id.garden.test";
    private static final String PORTAL = "https://portal.garden.test";

    private static ExtraService gateway;

    static Map<String, String> newSecrets() {
        Shell.Result printed = Shell.run("./gatehouse secrets");
        assertThat(printed.status()).as(printed.output()).isZero();
        return printed.output()
                .lines()
                .filter(line -> line.startsWith("GATEHOUSE_"))
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    @BeforeAll
    static void deploy() {
        Map<String, String> settings = new HashMap<>(newSecrets());
        settings.putAll(Map.of(
                "GATEHOUSE_PUBLIC_URL", PUBLIC_URL,
                "GATEHOUSE_ATPROTO_DEVELOPMENT", "",
                "GATEHOUSE_ATPROTO_PLC_URL", Stack.shared().env("PLC_URL").replace("http:", "https:"),
                "GATEHOUSE_ATPROTO_CLIENT_NAME", "Garden",
                "GATEHOUSE_ATPROTO_TOS_URI", PORTAL + "/terms",
                "GATEHOUSE_OUTBOUND_ALLOWED_NETWORKS", "",
                "GATEHOUSE_LIMITS_AUTH_REQUESTS", "",
                "GATEHOUSE_TRUSTED_PROXIES", "127.0.0.1",
                "GATEHOUSE_CORS_ORIGINS", PORTAL));
        gateway = Stack.shared().start("auth-gateway", settings);
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @Test
    void everySecretIsNewEachTime() {
        Map<String, String> secrets = newSecrets();

        assertThat(secrets)
                .containsOnlyKeys(
                        "GATEHOUSE_OPERATOR_KEY",
                        "GATEHOUSE_GATEWAY_CLIENT_SECRET",
                        "GATEHOUSE_REGISTRY_CLIENT_SECRET",
                        "GATEHOUSE_ENCRYPTION_KEYS",
                        "GATEHOUSE_ATPROTO_CLIENT_KEYS");
        assertThat(secrets.values())
                .doesNotHaveDuplicates()
                .doesNotContainAnyElementsOf(newSecrets().values());
    }

    @Test
    void unsafeSettingsAreAllNamedAndTheGatewayDoesNotStart() {
        ExtraService unsafe = ExtraService.launch(
                Stack.shared(),
                "auth-gateway",
                Map.of("GATEHOUSE_PUBLIC_URL", "http://id.garden.test", "GATEHOUSE_OPERATOR_KEY", "hunter2"));

        assertThat(unsafe.awaitExit()).isEqualTo(1);
        assertThat(unsafe.log())
                .contains(
                        "GATEHOUSE_PUBLIC_URL must start with https://",
                        "GATEHOUSE_OPERATOR_KEY must have at least 32 characters",
                        "GATEHOUSE_ATPROTO_CLIENT_KEYS is not set")
                .doesNotContain("hunter2");
    }

    @Test
    void theMetadataDescribesAConfidentialClientAndOnlyPublicKeysAreServed() {
        assertThat(from(newAddress())
                        .get("/oauth-client-metadata.json")
                        .then()
                        .statusCode(200)
                        .contentType("application/json")
                        .extract()
                        .jsonPath()
                        .getMap(""))
                .isEqualTo(Map.ofEntries(
                        Map.entry("client_id", PUBLIC_URL + "/oauth-client-metadata.json"),
                        Map.entry("client_name", "Garden"),
                        Map.entry("client_uri", PUBLIC_URL),
                        Map.entry("tos_uri", PORTAL + "/terms"),
                        Map.entry("application_type", "web"),
                        Map.entry("redirect_uris", List.of(PUBLIC_URL + "/oauth/callback")),
                        Map.entry("grant_types", List.of("authorization_code", "refresh_token")),
                        Map.entry("response_types", List.of("code")),
                        Map.entry("scope", "atproto repo:community.opensocial.membership transition:generic"),
                        Map.entry("dpop_bound_access_tokens", true),
                        Map.entry("token_endpoint_auth_method", "private_key_jwt"),
                        Map.entry("token_endpoint_auth_signing_alg", "ES256"),
                        Map.entry("jwks_uri", PUBLIC_URL + "/.well-known/jwks.json")));
        assertThat(from(newAddress()).get("/.well-known/jwks.json").jsonPath().getMap("keys[0]"))
                .containsOnlyKeys("kty", "crv", "x", "y", "kid", "use", "alg");
    }

    @Test
    void nothingThatIsForDevelopmentIsTaken() {
        try (MockServer server = new MockServer()) {
            String address = newAddress();

            assertRefused(login(from(address), "alice.test"), 400, "handle_not_found", "reserved");
            assertRefused(login(from(address), server.did()), 400, "invalid_did", "public host name");
            assertRefused(login(from(address), server.url()), 400, "address_refused", "not an HTTPS URL");
            assertRefused(
                    login(from(address), server.url().replace("http:", "https:")),
                    400,
                    "address_refused",
                    "not on the public internet");
            assertThat(server.requestsTo(MockServer.RESOURCE_METADATA)).isEmpty();
        }
    }

    @Test
    void anAddressMayStartTwentySignInsWhateverItClaimsToBe() {
        String address = newAddress();
        for (int left = 19; left >= 0; left--) {
            login(from("198.51.100." + left + ", " + address), "alice.test")
                    .then()
                    .statusCode(400)
                    .header("RateLimit-Limit", "20")
                    .header("RateLimit-Remaining", String.valueOf(left));
        }

        from(address)
                .get("/api/auth/login?handle=alice.test")
                .then()
                .statusCode(429)
                .header("Retry-After", notNullValue());
        login(from(newAddress()), "alice.test").then().statusCode(400);
    }

    @Test
    void onlyAListedOriginMayCallWithCookies() {
        preflight(PORTAL)
                .then()
                .statusCode(204)
                .header("Access-Control-Allow-Origin", PORTAL)
                .header("Access-Control-Allow-Credentials", "true")
                .header("Access-Control-Allow-Headers", containsString("x-csrf-token"));
        login(from(newAddress()).headers("Origin", PORTAL, "Sec-Fetch-Site", "same-site"), "alice.test")
                .then()
                .statusCode(400)
                .header("Access-Control-Allow-Origin", PORTAL)
                .header("Access-Control-Expose-Headers", containsString("x-csrf-token"));

        preflight(PORTAL + ".elsewhere.test").then().statusCode(403).header("Access-Control-Allow-Origin", nullValue());
        from(newAddress())
                .header("Origin", "https://elsewhere.test")
                .get("/users/me")
                .then()
                .header("Access-Control-Allow-Origin", nullValue());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/users/me", "/oauth/callback", "/api/auth/logout?redirect=/", "/oauth-client-metadata.json"})
    void everyAnswerHasTheSecurityHeaders(String path) {
        from(newAddress())
                .get(path)
                .then()
                .header("Strict-Transport-Security", containsString("max-age="))
                .header("Content-Security-Policy", containsString("frame-ancestors 'none'"))
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-store");
    }

    private static Response preflight(String origin) {
        return from(newAddress())
                .headers(
                        "Origin",
                        origin,
                        "Access-Control-Request-Method",
                        "POST",
                        "Access-Control-Request-Headers",
                        "x-csrf-token")
                .options("/logout");
    }

    private static Response login(RequestSpecification request, String input) {
        return request.body(Map.of("input", input)).post("/login");
    }

    private static RequestSpecification from(String forwardedFor) {
        return new Browser(gateway.url()).request().header("X-Forwarded-For", forwardedFor);
    }

    /** The counts outlive a run of the tests. */
    private static String newAddress() {
        var random = ThreadLocalRandom.current();
        return "2001:db8:%x:%x::1".formatted(random.nextInt(0x10000), random.nextInt(0x10000));
    }
}
