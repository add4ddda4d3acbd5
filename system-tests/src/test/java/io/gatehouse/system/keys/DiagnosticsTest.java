package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.limit;
import static io.gatehouse.system.keys.Keys.listOf;
import static io.gatehouse.system.keys.Keys.rotate;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.verifyAt;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiagnosticsTest {

    private final App app = registerApp();

    @Test
    void eachKindOfFailureIsCountedAndListedEvenAfterRevocation() {
        String usage = "/protocol/apps/" + app.id() + "/usage";
        expect(401, anonymous().get(usage));
        expect(403, withKey("osc_" + "0".repeat(64)).get(usage));
        expect(403, withKey(add(app, Map.of("scopes", List.of("openid"))).key()).get(usage));
        expect(
                403,
                withKey(add(app, Map.of("capabilities", List.of("profile.read")))
                                .key())
                        .get(usage));
        expect(
                403,
                withKey(app.key())
                        .body(Map.of("actorUserId", UUID.randomUUID()))
                        .post("/protocol/apps/{id}/actions/intents", app.id()));
        expect(404, withKey(app.key()).get("/api/v1/apps/{id}", "mistyped." + app.id()));
        expect(200, asOperator().delete("/api/v1/apps/{id}", app.id()));
        expect(401, verify(app.key()));

        JsonPath summary = await().until(
                        this::usage,
                        found -> found.getList("authFailures.recent").size() == 7);

        assertThat(summary.getList("authFailures.recent.failureType"))
                .containsExactly(
                        "app_revoked",
                        "app_not_found",
                        "missing_delegated_grant",
                        "missing_capabilities",
                        "missing_scopes",
                        "invalid_token",
                        "missing_token");
        assertThat(summary.getMap("authFailures.counts"))
                .isEqualTo(Map.of(
                        "missingToken",
                        1,
                        "appNotFound",
                        1,
                        "appRevoked",
                        1,
                        "invalidToken",
                        1,
                        "missingScopes",
                        1,
                        "missingCapabilities",
                        1,
                        "missingDelegatedGrant",
                        1));
        assertThat(summary.getString("authFailures.recent[0].action")).isEqualTo("POST /api/v1/apps/verify");
        assertThat(Topics.await("auth", app.id(), "auth.failed").text()).doesNotContain(app.key());
        assertThat(Topics.read("auth", "mistyped." + app.id())).isEmpty();
    }

    @Test
    void aFloodIsCountedWholeButOnlyItsEndIsKept() {
        expect(200, rotate(app, app.key(), Map.of()));

        AtOnce.call(
                4,
                thread -> IntStream.range(0, 30)
                        .map(call -> verifyAt(call, app.key()).statusCode())
                        .sum());

        await().until(this::usage, found -> found.getInt("authFailures.counts.invalidToken") == 120);
        assertThat(usage().getList("authFailures.recent")).hasSize(50);
        assertThat(Topics.read("auth", app.id())).hasSizeLessThan(60);
    }

    @Test
    void aFloodOf429sIsOneEntryThatHidesNothingAndStaysOutOfTheProtocol() {
        expect(401, anonymous().get("/api/v1/apps/{id}", app.id()));
        try (Receiver upstream = new Receiver(Stack.shared().port(70))) {
            upstream.replying(Reply.of(403, "{\"error\": \"Alice may not.\", \"code\": \"not_on_plan\"}"));
            expect(403, withKey(app.key()).get("/api/v1/stats/of-alice"));
        }
        limit(app, 1, 3_600_000);
        int limited = (int) IntStream.range(0, 120)
                .filter(call -> verifyAt(call, app.key()).statusCode() == 429)
                .count();

        JsonPath summary = await().until(
                        this::usage,
                        found -> found.getList("otherRefusals.count").equals(List.of(limited, 1)));

        assertThat(limited).isGreaterThan(100);
        assertThat(summary.getMap("otherRefusals[0]"))
                .containsEntry("refusedBy", "gateway")
                .containsEntry("status", 429)
                .containsEntry("action", "POST /api/v1/apps/verify")
                .containsEntry("keyId", listOf(app).getString("keys[0].keyId"));
        assertThat(summary.getMap("otherRefusals[1]"))
                .containsEntry("refusedBy", "service")
                .containsEntry("status", 403)
                .containsEntry("code", "not_on_plan")
                .containsEntry("action", "GET /api/v1/stats");
        assertThat(summary.prettify()).doesNotContainIgnoringCase("alice");
        JsonPath protocol = expect(200, asOperator().get("/protocol/apps/{id}/usage", app.id()));
        assertThat(protocol.getMap("data")).doesNotContainKey("otherRefusals");
        assertThat(protocol.getList("data.recentAuthFailures.failureType")).containsExactly("missing_token");
        assertThat(protocol.getInt("data.authFailureCounts.values().sum()")).isOne();
    }

    @Test
    void fiftyCausesOf429sAreKeptBesideTheOthers() {
        try (Receiver upstream = new Receiver(Stack.shared().port(70))) {
            upstream.replying(Reply.of(404, "<h1>Not found</h1>"));
            expect(404, withKey(app.key()).get("/api/v1/stats"));
            for (int cause = 1; cause <= 60; cause++) {
                upstream.replying(Reply.of(429, "{\"code\": \"quota_" + cause + "\"}"));
                expect(429, withKey(app.key()).get("/api/v1/stats"));
            }
        }

        JsonPath summary = await().until(
                        this::usage,
                        found -> found.getList("otherRefusals.code").contains("quota_60"));

        assertThat(summary.getList("otherRefusals.status")).hasSize(51).endsWith(429, 404);
        assertThat(summary.getList("otherRefusals.code")).doesNotContain("quota_1");
    }

    @Test
    void theSummaryTellsTheKeysAge() {
        assertThat(usage().getMap("tokenAudit"))
                .containsEntry("lastRotatedAt", null)
                .containsEntry("freshness", "current");

        expect(200, rotate(app, app.key(), Map.of()));
        Database.sql(
                "UPDATE token.api_keys SET created_at = created_at - interval '80 days' WHERE app_id = ?", app.id());

        JsonPath summary = usage();
        assertThat(summary.getString("tokenAudit.lastRotatedAt")).endsWith("Z");
        assertThat(summary.getMap("tokenAudit"))
                .containsEntry("tokenAgeDays", 80)
                .containsEntry("freshness", "rotate_soon");
    }

    private JsonPath usage() {
        return expect(200, asOperator().get("/api/v1/apps/{id}/usage", app.id()));
    }
}
