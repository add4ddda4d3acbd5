package io.gatehouse.system.consistency;

import static io.gatehouse.system.consistency.Subscriber.someone;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** No change of an app or a grant is dropped on its way to those who keep copies. */
class CopiesTest {
    private static final String MENDED = "gatehouse_copies_mended_total";

    private final Stack stack = Stack.shared();

    @AutoClose
    private final Subscriber partner = new Subscriber(stack);

    @Test
    void aRevocationThatTokenServiceFailsToStoreIsTriedUntilItHolds() {
        int before = failedAttempts();
        try (var fault =
                Database.refuse("token.apps", "app_id = '%s' AND status = 'REVOKED'".formatted(partner.app.id()))) {
            refused(503, "not_yet_enforced", partner.operator().post(partner.path() + "/revoke"));
            await("the record has failed twice").until(() -> failedAttempts() >= before + 2);
        }
        await().until(() -> partner.verify(partner.app.key()) == 401);
    }

    @Test
    void aRecordThatCanNeverBeValidIsSetAsideByEachFollower() {
        String event = "{\"specversion\":\"1.0\",\"type\":\"grant.revoked\",\"data\":{\"version\":9}}";
        Topics.publish("apps", partner.app.id(), event.getBytes(UTF_8), Map.of());

        await().until(() -> Topics.read("dead-letters", partner.app.id()).size() >= 2);
        assertThat(Topics.read("dead-letters", partner.app.id()))
                .allSatisfy(
                        letter -> assertThat(letter.header("gatehouse-reason")).contains("lacks a field"));
        assertThat(Metrics.of(stack, "TOKEN").sum("gatehouse_events_consumed_total{outcome=\"dead_lettered\""))
                .isPositive();
        partner.awaitReceived(partner.publish(partner.app.audience()));
    }

    @Test
    void theReconcilerMendsCopiesThatAreBehindOrMissingAndCountsThem() {
        String user = someone();
        String grant = partner.grant(user);
        partner.moveTo("paused");
        awaitFollowers();
        double before = Metrics.of(stack, "REGISTRY").sum(MENDED);
        Database.sql("DELETE FROM webhook.grants WHERE grant_id = ?::uuid", grant);
        Database.sql(
                "UPDATE token.apps SET status = 'ACTIVE', registry_version = 1 WHERE app_id = ?", partner.app.id());

        reconcile();

        await().until(() -> Metrics.of(stack, "REGISTRY").sum(MENDED) >= before + 2);
        await().until(() -> Database.value("SELECT status FROM token.apps WHERE app_id = ?", partner.app.id())
                .equals("PAUSED"));
        await().until(() -> !Database.sql("SELECT FROM webhook.grants WHERE grant_id = ?::uuid", grant)
                .isEmpty());
    }

    /** As after a failover that lost the registry's last writes. Its next change would have a version that is taken. */
    @Test
    void aRevocationThatTheRegistryHasLostIsTakenBackFromAFollower() {
        String grant = partner.grant(someone());
        expect(200, partner.withdraw(grant));
        partner.moveTo("revoked");
        awaitFollowers();
        Database.sql("UPDATE registry.grants SET revoked_at = NULL, version = 1 WHERE grant_id = ?::uuid", grant);
        Database.sql(
                "UPDATE registry.apps SET status = 'ACTIVE', version = version - 1, key_epoch = key_epoch - 1 WHERE app_id = ?",
                partner.app.id());

        reconcile();

        await().untilAsserted(() -> {
            assertThat(expect(200, partner.operator().get(partner.path())).getString("app.status"))
                    .isEqualTo("revoked");
            assertThat(expect(200, partner.operator().get(partner.path() + "/grants"))
                            .getList("grants.status"))
                    .containsExactly("revoked");
        });
        String key = expect(200, partner.operator().post(partner.path() + "/reactivate"))
                .getString("apiKey");
        assertThat(partner.verify(key)).isEqualTo(200);
    }

    @Test
    void aNewConsumerCanListWhatTheLatestEventsSaid() {
        String older = partner.grant(someone());
        expect(200, partner.withdraw(partner.grant(someone())));

        JsonPath first = expect(200, partner.operator().get("/api/v1/admin/snapshots/grants?limit=1"));
        JsonPath second = expect(
                200,
                partner.operator().get("/api/v1/admin/snapshots/grants?limit=1&cursor=" + first.getString("cursor")));

        assertThat(first.getMap("grants[0]"))
                .isEqualTo(Topics.await("apps", partner.app.id(), "grant.revoked")
                        .json()
                        .getMap("data"));
        assertThat(second.getString("grants[0].grantId")).isEqualTo(older);
        assertThat(expect(200, partner.operator().get("/api/v1/admin/snapshots/apps?limit=1"))
                        .getMap("apps[0]"))
                .isEqualTo(Topics.await("apps", partner.app.id(), "app.updated")
                        .json()
                        .getMap("data"));
    }

    @Test
    void aCallThatTheRegistryGivesUpOnStillEndsInGoodOrder() throws SQLException {
        try (var lock =
                Database.locking("SELECT FROM token.apps WHERE app_id = '%s' FOR UPDATE".formatted(partner.app.id()))) {
            refused(503, "not_yet_enforced", partner.operator().post(partner.path() + "/revoke"));
        }
        await().until(() -> partner.verify(partner.app.key()) == 401);
        assertThat(tokenLogs()).doesNotContain("AssertionFailure", "HR000061", "Session/EntityManager is closed");
    }

    private int failedAttempts() {
        return tokenLogs().split("Taking a record of the apps topic failed", -1).length;
    }

    private String tokenLogs() {
        return stack.log("token-service-1") + stack.log("token-service-2");
    }

    /** Until Kafka has brought every change, or it would do the reconciler's work. */
    private void awaitFollowers() {
        await().until(() -> Database.sql("SELECT FROM registry.outbox").isEmpty());
        await().until(() -> Topics.lag("token-service") + Topics.lag("webhook-service.platform") == 0);
    }

    /** Makes this app's changes old enough to be compared, and starts a pass. */
    private void reconcile() {
        Database.sql(
                "UPDATE registry.apps SET updated_at = now() - interval '1 hour' WHERE app_id = ?", partner.app.id());
        Database.sql(
                "UPDATE registry.grants SET granted_at = now() - interval '1 hour' WHERE app_id = ?", partner.app.id());
        Database.sql("UPDATE registry.reconciliations SET after = NULL, turn_at = now()");
    }
}
