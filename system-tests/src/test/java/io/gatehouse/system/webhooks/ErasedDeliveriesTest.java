package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What becomes of an erased event's deliveries, and of work that is under way. */
@ExtendWith(Hook.Cleanup.class)
class ErasedDeliveriesTest {
    private static final long AN_HOUR = 3_600_000;
    private static final Map<String, String> ANNAS = Map.of("erasurekeys", "user:anna", "subject", "thread");
    private static final Map<String, String> BENS = Map.of("erasurekeys", "user:ben", "subject", "thread");
    private static final Map<String, String> ANNA = Map.of("key", "user:anna");

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final Erasing forum = new Erasing(app);

    @Test
    void pausedRetryingAndDeadDeliveriesGoWithTheirReplies() {
        receiver.replying(request -> Reply.of(500, request.text()));
        Hook paused = Hook.of(app, receiver.url(), Map.of("active", false));
        Hook retrying = Hook.of(app, receiver.url(), Hook.retrying(5, AN_HOUR));
        Hook dead = Hook.of(app, receiver.url(), Hook.retrying(1, 100));
        forum.publish(ANNAS, "secret " + app.id());
        String kept = forum.publish(BENS, "kept");
        paused.awaitCount("pending_deliveries", 2);
        retrying.awaitDeliveries("retrying", 2);
        dead.awaitDeliveries("dead_lettered", 2);
        String echoes = "SELECT FROM webhook.attempts WHERE strpos(reply, ?) > 0";
        assertThat(Database.sql(echoes, "secret " + app.id())).hasSize(2);

        forum.erase(ANNA);

        assertThat(List.of(paused, retrying, dead))
                .allSatisfy(hook -> assertThat(hook.eventIds()).containsExactly(kept));
        assertThat(Database.sql(echoes, "secret " + app.id())).isEmpty();
        receiver.replying(Reply.status(204));
        paused.update(Map.of("active", true));
        dead.post("/recover", Map.of("since", Instant.now().minusSeconds(600).toString(), "missed", true))
                .statusCode(200);
        paused.awaitDelivery("delivered");
        dead.awaitDelivery("delivered");
        await().until(() -> Database.sql("SELECT FROM webhook.recoveries WHERE app_id = ?", app.id())
                .isEmpty());
        assertThat(dead.eventIds()).containsExactly(kept);
        assertThat(Events.idsIn(receiver.requests()).subList(4, 6)).containsExactly(kept, kept);
    }

    @Test
    void aDeliveredOneStaysOnRecordWithoutItsPayloadOrReplyAndIsNotReplayed() {
        receiver.replying(request -> Reply.of(200, request.text()));
        Hook hook = Hook.of(app, receiver);
        forum.publish(ANNAS, "secret");
        String id = hook.awaitDeliveries("delivered", 1).get(0);
        assertThat(hook.get("/deliveries/" + id).prettify()).contains("secret");

        forum.erase(ANNA);

        assertThat(hook.get("/deliveries/" + id).prettify())
                .contains("delivered")
                .doesNotContain("secret");
        refused(404, "event_not_available", Api.withKey(app.key()).get(hook.path() + "/deliveries/" + id + "/event"));
        hook.replay(id).statusCode(409);
    }

    @Test
    void anOrderedWebhookMovesOnPastAnErasedDeliveryThatWaitedForItsRetry() {
        receiver.replying(request -> Reply.status(request.text().contains("secret") ? 500 : 204));
        Map<String, Object> ordered = new HashMap<>(Hook.retrying(5, AN_HOUR));
        ordered.put("ordered", true);
        Hook hook = Hook.of(app, receiver.url(), ordered);
        String blocking = forum.publish(ANNAS, "secret");
        String second = forum.publish(BENS, "second");
        forum.publish(ANNAS, "secret");
        String fourth = forum.publish(BENS, "fourth");
        hook.awaitDelivery("retrying");
        hook.awaitCount("pending_deliveries", 4);

        forum.erase(ANNA);

        hook.awaitDeliveries("delivered", 2);
        assertThat(Events.idsIn(receiver.requests())).containsExactly(blocking, second, fourth);
    }

    @Test
    void oneInFlightIsWaitedForAndCountedAndItsReplyGoes() {
        var answer = new CountDownLatch(1);
        receiver.replying(request -> Reply.of(200, request.text()).after(answer));
        Hook hook = Hook.of(app, receiver);
        forum.publish(ANNAS, "secret");
        receiver.awaitFirst();

        forum.ask(ANNA);
        await().until(forum::logged, List::isEmpty);
        answer.countDown();
        forum.awaitDone();

        assertThat(hook.awaitDelivery("delivered").prettify()).doesNotContain("secret");
        assertThat(Database.value("SELECT sum(count)::bigint FROM webhook.delivered_counts WHERE app_id = ?", app.id()))
                .isEqualTo(1L);
    }

    @Test
    void anEventThatIsBeingWrittenWhileItIsErasedDoesNotStay() throws SQLException {
        // A writer that has found no erasure, and has yet to commit.
        try (Connection writer = Database.locking("""
                SELECT webhook.announce_writer();
                INSERT INTO webhook.events (fingerprint, occurred_at, event_id, source, type, audience, readers, data, subject)
                VALUES (gen_random_uuid(), now(), 'slow', '%s', '%s', '(f,{},{},{},{},)', '{}', '1', 'anna')""".formatted(forum.source(), Hook.TYPE))) {
            forum.ask(Map.of("subject", "anna"));
            await("its first pass")
                    .until(() -> !Database.sql(
                                    "SELECT FROM webhook.erasures WHERE source = ? AND horizon IS NOT NULL",
                                    forum.source())
                            .isEmpty());
            writer.commit();
        }
        forum.awaitDone();

        assertThat(Database.value(
                        "SELECT convert_from(data, 'UTF8') FROM webhook.events WHERE source = ?", forum.source()))
                .isEqualTo("null");
    }

    @Test
    void aFanOutThatIsUnderWayStops() {
        forum.awaitLogged(forum.publish(ANNAS, "secret"));
        Object position = Database.value("SELECT position FROM webhook.events WHERE source = ?", forum.source());
        Database.sql("""
                INSERT INTO webhook.fan_outs (event_position, community, names, place, turn_at)
                VALUES (?, '', '{}', ROW('', 0, 0), now() + interval '1 hour')""", position);

        forum.erase(ANNA);

        assertThat(Database.sql("SELECT FROM webhook.fan_outs WHERE event_position = ?", position))
                .isEmpty();
    }

    @Test
    void aLargeErasureGoesInStepsAndSurvivesTheDeathOfEveryReplica() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("active", false));
        String anna = UUID.randomUUID().toString();
        // As an earlier release stored them, each with seven pending deliveries and seven dead letters.
        Database.sql("""
                WITH stored AS (
                    INSERT INTO webhook.events (fingerprint, occurred_at, event_id, source, type, audience, readers, data)
                    SELECT gen_random_uuid(), now(), n, ?, ?, '(f,{},{},{},{},)', '{}', convert_to(?, 'UTF8')
                    FROM generate_series(1, 450) n RETURNING position),
                queued AS (
                    INSERT INTO webhook.pending_deliveries (webhook_id, event_position, key_epoch)
                    SELECT ?::uuid, position, 0 FROM stored, generate_series(1, 7))
                INSERT INTO webhook.finished_deliveries
                    (id, webhook_id, event_position, created_at, attempt_count, dead_reason, event_type)
                SELECT webhook.time_ordered_id((date_part('epoch', now()) * 1e6)::bigint), ?::uuid, position, now(), 0, 'gone', ''
                FROM stored, generate_series(1, 7)""", forum.source(), Hook.TYPE, '"' + anna + '"', hook.id(), hook.id());
        String left = "SELECT count(*) FROM webhook.events WHERE source = ? AND data <> 'null'";
        Object last = Database.value("SELECT max(position) FROM webhook.events WHERE source = ?", forum.source());

        try (var fault = Database.refuse("webhook.events", "position = " + last + " AND data = 'null'")) {
            forum.ask(Map.of("subject", anna));
            await("all steps but the last")
                    .until(() -> Database.value(left, forum.source()).equals(50L));
            Stack.shared().restart("webhook-service-1", "webhook-service-2");
        }
        forum.awaitDone();

        assertThat(Database.value(left, forum.source())).isEqualTo(0L);
        assertThat(hook.count("deliveries")).isZero();
    }
}
