package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Work of any size is done in steps. A constraint stands in for a step that takes for ever. */
@ExtendWith(Hook.Cleanup.class)
class LargeWorkTest {
    private static final int SUBSCRIBERS = 3_500;

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final Hook hook = Hook.of(app, receiver);

    @Test
    void laterEventsPassAPublicOneWithManySubscribersWhichThenReachesEachOnce() {
        String prefix = "wide-" + UUID.randomUUID() + "-";
        Database.sql("""
        INSERT INTO webhook.apps (app_id, version, key_epoch, status, capabilities, created_at, log_start)
        SELECT ? || n, 1, 0, 'active', '{}', now(), 0 FROM generate_series(1, ?) n""", prefix, SUBSCRIBERS);
        Database.sql("""
        INSERT INTO webhook.webhooks (id, app_id, url, events, format, active, secret, created_at, updated_at)
        SELECT gen_random_uuid(), ? || n, url, '{chat.created}', 'NATIVE', false, secret, now(), now()
        FROM generate_series(1, ?) n, webhook.webhooks WHERE id = ?::uuid""", prefix, SUBSCRIBERS, hook.id());
        String theirs = "webhook_id IN (SELECT id FROM webhook.webhooks WHERE app_id LIKE '" + prefix + "%')";
        try {
            Object last = Database.value(
                    "SELECT id FROM webhook.webhooks WHERE app_id LIKE ? ORDER BY app_id DESC", prefix + "%");
            try (var fault = Database.refuse("webhook.pending_deliveries", "webhook_id = '" + last + "'")) {
                Events.publish(prefix, Map.of("type", "chat.created", "audience", "public"));
                Events.publish(prefix, Map.of("audience", app.audience()));

                receiver.awaitFirst();
                await().until(() -> Metrics.of(Stack.shared(), "WEBHOOK").sum("gatehouse_fanout_age_seconds") > 0);
            }
            await().until(() -> Database.sql("SELECT FROM webhook.fan_outs").isEmpty());
            assertThat(Database.sql(
                                    "SELECT count(*) AS deliveries, count(DISTINCT webhook_id) AS webhooks FROM webhook.pending_deliveries WHERE "
                                            + theirs)
                            .get(0)
                            .values())
                    .containsOnly((long) SUBSCRIBERS);
        } finally {
            Database.sql("DELETE FROM webhook.pending_deliveries WHERE " + theirs);
            Database.sql("DELETE FROM webhook.webhooks WHERE app_id LIKE ?", prefix + "%");
        }
    }

    @Test
    void anotherAppsEventPassesAFloodThatIsAheadOfItInKafka() {
        App flooded = Api.registerApp();
        try (var fault = Database.refuse("webhook.inbox", "app_id = '" + flooded.id() + "'")) {
            Events.flood(flooded, 12_000);
            String id = hook.publish();

            assertThat(Events.idsIn(receiver.await(1))).containsExactly(id);
        }
        await().until(() -> Topics.lag("webhook-service") == 0);
        assertThat(Database.value(
                        "SELECT count(*) FROM webhook.inbox JOIN webhook.events USING (position) WHERE app_id = ? AND type = ?",
                        flooded.id(),
                        Hook.TYPE))
                .isEqualTo(12_000L);
        assertThat(hook.eventIds()).hasSize(1);
    }

    @Test
    void aBulkJobThatIsAskedForAgainWhileItWaitsIsNotAddedTwice() {
        String jobs = "FROM webhook.errands WHERE app_id = ?";
        Database.sql("""
        INSERT INTO webhook.errands (kind, app_id, webhook_id, since, turn_at)
        SELECT kind, ?, ?::uuid, now(), now() + interval '1 hour' FROM unnest('{recover,withdraw}'::text[]) kind""", app.id(), hook.id());

        for (int year = 2021; year <= 2023; year++) {
            hook.post("/recover", Map.of("since", year + "-06-01T00:00:00Z")).statusCode(200);
            Keys.limit(app, 100_000 + year, 60_000);
        }

        assertThat(Database.sql("SELECT " + jobs + " AND turn_at > now()", app.id()))
                .hasSize(2);
        assertThat(Database.value("SELECT date_part('year', min(since)) " + jobs + " AND turn_at > now()", app.id()))
                .isEqualTo(2021.0);
        Database.sql("DELETE " + jobs, app.id());
    }

    @Test
    void aWithdrawalAndARecoveryEachGoThroughMoreThanOneStep() {
        hook.update(Map.of("active", false));
        Hook second = Hook.of(app, receiver.url(), Map.of("active", false));
        Events.flood(app, 2_300);
        second.awaitCount("pending_deliveries", 2_300);

        expect(200, Api.asOperator().post("/api/v1/apps/{id}/revoke", app.id()));
        Stream.of(hook, second).forEach(each -> each.awaitCount("finished_deliveries", 2_300));
        expect(200, Api.asOperator().post("/api/v1/apps/{id}/reactivate", app.id()));
        expect(
                200,
                Api.asOperator().body(Map.of("since", "2020-01-01T00:00:00Z")).post(hook.path() + "/recover"));

        hook.awaitCount("pending_deliveries", 2_300);
        assertThat(second.count("pending_deliveries")).isZero();
    }
}
