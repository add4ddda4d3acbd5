package io.gatehouse.system.leaks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** On a gateway of its own, with low limits and no URL for GitHub's keys. */
class ReporterLimitsTest {
    @AutoClose
    private static final ExtraService GATEWAY = Stack.shared()
            .start(
                    "auth-gateway",
                    Map.of(
                            "GATEHOUSE_LIMITS_LEAK_REQUESTS", "2",
                            "GATEHOUSE_LIMITS_LEAK_GITHUB_REQUESTS", "1",
                            "GATEHOUSE_LIMITS_LEAK_WINDOW", "1h",
                            "GATEHOUSE_LEAKS_GITHUB_KEYS_URL", "",
                            "GATEHOUSE_TRUSTED_PROXIES", "127.0.0.1"));

    private final String address = newAddress();

    @Test
    void theApiAndThePageShareALimitThatLeavesOtherAddressesAlone() {
        String key = Api.registerApp().key();
        expect(200, report(address, Leaks.unknownKey()));
        from(address)
                .contentType(ContentType.URLENC)
                .formParam("key", Leaks.unknownKey())
                .post("/portal/leaks")
                .then()
                .statusCode(200);

        Response over = report(address, key);

        refused(429, "rate_limited", over);
        assertThat(over.header("Retry-After")).isNotNull();
        Keys.worksEverywhere(key);
        expect(200, report(newAddress(), key));
        Keys.refusedEverywhere(key, "key_revoked");
    }

    @Test
    void gitHubsRouteIsOffWithoutItsUrlAndIsCountedApart() {
        refused(404, "github_not_configured", from(address).body("[]").post(Leaks.GITHUB_ROUTE));
        refused(429, "rate_limited", from(address).body("[]").post(Leaks.GITHUB_ROUTE));

        assertThat(report(address, Leaks.unknownKey()).header("RateLimit-Remaining"))
                .isEqualTo("1");
    }

    private static Response report(String address, String key) {
        return from(address).body(Map.of("key", key)).post(Leaks.ROUTE);
    }

    private static RequestSpecification from(String address) {
        return Api.anonymous().baseUri(GATEWAY.url()).header("X-Forwarded-For", address);
    }

    private static String newAddress() {
        var random = ThreadLocalRandom.current();
        return "2001:db8:%x:%x::1".formatted(random.nextInt(1 << 16), random.nextInt(1 << 16));
    }
}
