package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class RetentionTest {
    /** Rows as the service would have written them some days ago. Their positions come before all real ones. */
    private static final String OLD_ROWS = """
            WITH given AS (SELECT ?::uuid AS hook, ?::text AS app, now() - ? * interval '1 day' AS at, ? AS count),
            old AS (
                SELECT *, -(date_part('epoch', now() - at) * 10)::bigint - n AS position,
                    webhook.time_ordered_id((date_part('epoch', at) * 1e6)::bigint) AS id
                FROM given, generate_series(1, count) n),
            events AS (
                INSERT INTO webhook.events
                    (position, received_at, occurred_at, fingerprint, event_id, source, type, audience, readers, data)
                SELECT position, at, at, id, id, '/old', 'member.joined',
                    (false, ARRAY[app], '{}', '{}', '{}', NULL)::webhook.audience, ARRAY[app], '{}' FROM old),
            inbox AS (INSERT INTO webhook.inbox SELECT app, position FROM old),
            attempts AS (
                INSERT INTO webhook.attempts (delivery_id, attempted_at, number, duration_ms, outcome, reply)
                SELECT id, at, 1, 1, 'retrying', app FROM old)
            """;

    private static final String FINISHED = OLD_ROWS + """
            INSERT INTO webhook.finished_deliveries (id, webhook_id, event_position, created_at, attempt_count)
            SELECT id, hook, position, at, 1 FROM old""";
    private static final String PENDING = OLD_ROWS + """
            INSERT INTO webhook.pending_deliveries (id, webhook_id, event_position, created_at, attempt_count, key_epoch, due_at)
            SELECT id, hook, position, at, 1, 0, now() + interval '1 hour' FROM old""";

    @AutoClose
    private final Receiver receiver = new Receiver();

    @Test
    void oldRowsLeaveAndWhatIsStillPendingBecomesADeadLetterFirst() {
        App app = Api.registerApp();
        Hook hook = Hook.of(app, receiver);

        Database.sql(FINISHED, hook.id(), app.id(), 29, 1);
        Database.sql(PENDING, hook.id(), app.id(), 31, 1);
        Database.sql(FINISHED, hook.id(), app.id(), 34, 9_000);

        JsonPath expired = hook.awaitDelivery("dead_lettered");
        assertThat(expired.getString("delivery.deadLetterReason")).isEqualTo("expired");
        hook.replay(expired.getString("delivery.deliveryId")).statusCode(409);
        assertThat(Topics.await("deliveries", app.id(), "webhook.failed").json().getString("data.reason"))
                .isEqualTo("expired");
        hook.awaitCount("finished_deliveries", 2);
        await().untilAsserted(() ->
                assertThat(Database.sql("""
                SELECT (SELECT count(*) FROM webhook.events WHERE position < 0 AND readers = ARRAY[app]) AS events,
                    (SELECT count(*) FROM webhook.inbox WHERE position < 0 AND app_id = app) AS inbox,
                    (SELECT count(*) FROM webhook.attempts WHERE reply = app) AS attempts
                FROM (SELECT ?::text AS app) given""", app.id()).get(0).values()).containsExactly(2L, 2L, 2L));
    }
}
