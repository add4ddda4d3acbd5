package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** On a gateway of its own, with low limits. Each test comes from an address of its own. */
class VisitorLimitsTest {
    private static final int LIMIT = 3;
    private static final Duration DELAY = Duration.ofSeconds(1);

    @AutoClose
    private static final ExtraService GATEWAY = Stack.shared()
            .start(
                    "auth-gateway",
                    Map.of(
                            "GATEHOUSE_LIMITS_SESSION_REQUESTS",
                            "" + LIMIT,
                            "GATEHOUSE_LIMITS_SESSION_WINDOW",
                            "1h",
                            "GATEHOUSE_LIMITS_GUEST_REQUESTS",
                            "" + LIMIT,
                            "GATEHOUSE_LIMITS_GUEST_WINDOW",
                            "1h",
                            "GATEHOUSE_LIMITS_AUTH_REQUESTS",
                            "" + LIMIT,
                            "GATEHOUSE_TRUSTED_PROXIES",
                            "127.0.0.1"));

    private final String address = "2001:db8:%x:%x::1"
            .formatted(
                    ThreadLocalRandom.current().nextInt(1 << 16),
                    ThreadLocalRandom.current().nextInt(1 << 16));

    @Test
    void aUsersRoutesAndPagesShareOneLimitThatLeavesThemAbleToEndThings() {
        SignedInUser user = SignedInUser.newcomer();
        App app = Target.registerFor(user);

        assertThat(Stream.of("/api/v1/apps", "/portal/connected", "/users/me")
                        .map(path -> here(user.request()).get(path).header("RateLimit-Remaining")))
                .containsExactly("2", "1", "0");
        Response over = here(user.again().request()).get("/api/v1/social/feed");
        refused(429, "rate_limited", over);
        assertThat(over.header("Retry-After")).isNotNull();
        refused(429, "rate_limited", here(user.request()).get("/users/me/sessions"));

        expect(200, here(SignedInUser.newcomer().request()).get("/users/me"));
        expect(200, here(user.request()).post("/api/v1/apps/{id}/rotate-key", app.id()));
        expect(200, here(user.request()).delete("/users/me/sessions"));
    }

    @Test
    void aGuestIsLimitedOnAllButWhatIsPublished() {
        assertThat(Stream.of("/protocol/apps", "/api/v1/catalog", "/")
                        .map(path -> here(anonymous()).get(path).header("RateLimit-Remaining")))
                .containsExactly("2", "1", "0");
        refused(429, "rate_limited", here(anonymous()).get("/protocol/apps"));

        assertThat(List.of(
                        "/oauth/jwks",
                        "/.well-known/jwks.json",
                        "/.well-known/oauth-authorization-server",
                        "/protocol/discovery",
                        "/openapi.json",
                        "/docs",
                        "/portal/assets/portal.css"))
                .allSatisfy(path ->
                        here(anonymous()).get(path).then().statusCode(200).header("RateLimit-Limit", nullValue()));
    }

    @Test
    void wrongOperatorKeysDelayTheirAddressButLockNobodyOut() {
        for (int guess = 0; guess < LIMIT; guess++) {
            refused(401, "invalid_operator_key", listApps(anonymous().header("X-Operator-Key", "guess")));
        }

        Response wrong = listApps(anonymous().header("X-Operator-Key", "guess"));
        Response right = listApps(asOperator());

        refused(429, "rate_limited", wrong);
        expect(200, right);
        assertThat(List.of(wrong, right)).allMatch(answer -> answer.time() >= DELAY.toMillis());
        assertThat(here(anonymous())
                        .body(Map.of())
                        .post("/protocol/apps/register")
                        .header("RateLimit-Remaining"))
                .as("the counter of sign-ins and registrations")
                .isEqualTo("2");
    }

    private Response listApps(RequestSpecification caller) {
        return here(caller).get("/api/v1/admin/apps?limit=1");
    }

    private RequestSpecification here(RequestSpecification request) {
        return request.baseUri(GATEWAY.url()).header("X-Forwarded-For", address);
    }
}
