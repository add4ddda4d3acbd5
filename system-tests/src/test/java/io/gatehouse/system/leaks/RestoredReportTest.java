package io.gatehouse.system.leaks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** token-service's rows go back to before a report, while Kafka and webhook-service remember it. */
class RestoredReportTest {
    private static final String FORGET_THE_REPORT = """
            UPDATE token.api_keys SET revoked_at = NULL, reported_at = NULL, leaked_line = NULL,
                line = (SELECT leaked_line FROM token.api_keys WHERE app_id = ? AND reported_at IS NOT NULL)
            WHERE app_id = ?""";

    @Test
    void theKeyEndsAgainAndItsSuccessorCanStillManageWebhooks() {
        Api.App app = Api.registerApp();
        String successor = expect(200, Keys.rotate(app, app.key(), Map.of("graceSeconds", 600)))
                .getString("apiKey");
        Topics.await("tokens", app.id(), "token.rotated");
        Instant backupTime = Instant.now();
        expect(200, Leaks.report(app.key()));
        Topics.await("tokens", app.id(), "token.leaked");
        await().until(() -> !Database.sql(
                        "SELECT FROM webhook.compromised_lines JOIN token.api_keys ON key_line = leaked_line WHERE app_id = ?",
                        app.id())
                .isEmpty());
        Database.sql(FORGET_THE_REPORT, app.id(), app.id());

        Stack.shared()
                .start("token-service", Map.of("GATEHOUSE_RESTORED_FROM", backupTime.toString()))
                .close();

        Keys.refusedEverywhere(app.key(), "key_revoked");
        assertThat(Keys.listOf(app).getString("keys[1].reportedAt")).isNotNull();
        try (var receiver = new Receiver()) {
            String webhook = Api.subscribe(new Api.App(app.id(), successor), receiver, "member.joined")
                    .id();
            expect(200, withKey(successor).delete("/api/v1/webhooks/" + webhook));
        }
    }
}
