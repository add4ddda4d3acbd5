package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.listOf;
import static io.gatehouse.system.keys.Keys.refusedEverywhere;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.verifyAt;
import static io.gatehouse.system.keys.Keys.worksEverywhere;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.uniqueDomain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.protocol.Partner;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class OutagesTest {

    private final Stack stack = Stack.shared();

    @Test
    void withoutTokenServiceARegistrationFailsCleanlyAndCanBeRepeated() {
        var ours = Map.of("name", "Patient", "domain", uniqueDomain());
        String id = Partner.uniqueId();
        List<Supplier<Response>> registrations = List.of(
                () -> asOperator().body(ours).post("/api/v1/apps/register"),
                () -> asOperator().body(Partner.request(id)).post("/protocol/apps/register"));
        // So that the gateway holds the operator's JWT, and the failure comes in the middle.
        registerApp();

        try (var first = stack.freeze("token-service-1");
                var second = stack.freeze("token-service-2")) {
            assertThat(AtOnce.call(2, number -> registrations.get(number).get()))
                    .allSatisfy(answer -> {
                        expect(503, answer);
                        assertThat(answer.header("Retry-After")).isNotNull();
                    });
        }

        expect(404, asOperator().get("/api/v1/apps/{id}", id));
        worksEverywhere(expect(201, registrations.get(0).get()).getString("apiKey"));
        String key = expect(201, registrations.get(1).get()).getString("data.credentials.appToken");
        worksEverywhere(key);
        assertThat(listOf(new App(id, key)).getList("keys.status")).containsOnlyOnce("active");
    }

    @Test
    void withoutRedisKeysAreStillCheckedAndARevocationSaysThatItIsNotYetEnforced() {
        App kept = registerApp();
        App revoked = registerApp();
        worksEverywhere(revoked.key());

        try (var outage = stack.freeze("redis")) {
            List<Supplier<Response>> calls = List.of(
                    () -> verify(kept.key()),
                    () -> asOperator().post("/api/v1/apps/{id}/revoke", revoked.id()),
                    () -> asOperator().post("/api/v1/apps/{id}/rotate-key", kept.id()));
            List<Response> answers = AtOnce.call(3, number -> calls.get(number).get());

            expect(200, answers.get(0));
            refused(503, "not_yet_enforced", answers.get(1));
            expect(503, answers.get(2));
            refused(401, "app_revoked", verify(revoked.key()));
        }

        await().untilAsserted(() -> expect(200, asOperator().post("/api/v1/apps/{id}/revoke", revoked.id())));
        refusedEverywhere(revoked.key(), "app_revoked");
        worksEverywhere(kept.key());
        awaitSharedLimits();
    }

    /** A gateway limits by itself until it has found Redis again, and the next test may count on exact limits. */
    private static void awaitSharedLimits() {
        App probe = registerApp();
        await().until(() -> remainingAt(0, probe) - remainingAt(1, probe) == 1);
    }

    private static int remainingAt(int gateway, App app) {
        return Integer.parseInt(verifyAt(gateway, app.key()).header("RateLimit-Remaining"));
    }
}
