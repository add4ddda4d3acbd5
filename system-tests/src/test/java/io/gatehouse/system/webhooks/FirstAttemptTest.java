package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A first attempt is sent from memory, under a lease taken as its event is stored. Nobody must be able to tell. */
@ExtendWith(Hook.Cleanup.class)
class FirstAttemptTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @ParameterizedTest
    @ValueSource(strings = {"2026-01-31T12:00:00.123456789+02:00", "1969-12-31T23:59:59.9999999Z"})
    void itHasTheSameBytesAsTheRetry(String time) {
        Hook.of(app, receiver.replying(Reply.status(500), Reply.status(200)).url(), Hook.retrying(2, 100));

        Events.publish(app.id(), Map.of("audience", app.audience(), "time", time, "subject", "é😀", "region", "north"));

        List<Receiver.Request> attempts = receiver.await(2);
        assertThat(attempts.get(0).text())
                .contains("é", "north")
                .isEqualTo(attempts.get(1).text());
        assertThat(attempts.get(0).header("webhook-id"))
                .isEqualTo(attempts.get(1).header("webhook-id"));
    }

    /** Every event leases for every webhook, which together is more than the app may have open. */
    @Test
    void oneThatFindsNoSlotWaitsItsTurnAndIsSentOnce() {
        var gate = new CountDownLatch(1);
        receiver.replying(Reply.status(200).after(gate));
        List<Hook> hooks = IntStream.range(0, 40)
                .mapToObj(number -> Hook.of(app, receiver.url() + "/" + number, Map.of()))
                .toList();
        String event = "{\"type\":\"%s\",\"audience\":\"%s\",\"subject\":\"one partition\",\"data\":{}}"
                .formatted(Hook.TYPE, app.audience());

        expect(
                200,
                Api.asOperator()
                        .body("{\"events\":[" + String.join(",", Collections.nCopies(8, event)) + "]}")
                        .post("/api/v1/events/batch"));

        await("some wait unleased")
                .until(() -> (Long) Database.value(
                                "SELECT count(*) FROM webhook.pending_deliveries q JOIN webhook.webhooks w ON w.id = webhook_id WHERE app_id = ? AND NOT leased AND attempt_count = 0",
                                app.id())
                        > 0);
        gate.countDown();
        hooks.forEach(hook -> hook.awaitCount("finished_deliveries", 8));
        assertThat(receiver.requests())
                .map(request -> request.header("webhook-id"))
                .hasSize(320)
                .doesNotHaveDuplicates();
    }

    @Test
    void aWithdrawalIsObeyedThoughItsEventWasBeingStored() throws SQLException {
        Hook hook = Hook.of(app, receiver);
        String id = UUID.randomUUID().toString();
        // The statement has read the app as active, and then waits to learn whether this copy of its event commits.
        try (var rival = Database.locking("""
                INSERT INTO webhook.events (fingerprint, occurred_at, event_id, source, type, audience, readers, data)
                VALUES (left(encode(sha256('%s'::bytea || '\\x00' || '%s'::bytea), 'hex'), 32)::uuid, now(), '', '', '',
                    (false, '{}', '{}', '{}', '{}', NULL), '{}', '')""".formatted(Events.SOURCE, id))) {
            Events.send(id, Events.structured(id, Map.of("audience", app.audience())));
            await("the statement has waited a second")
                    .until(() -> !Database.sql(
                                    "SELECT FROM pg_stat_activity WHERE wait_event = 'transactionid' AND query LIKE 'WITH announced%' AND query_start < now() - interval '1 second'")
                            .isEmpty());
            expect(200, Api.asOperator().post("/api/v1/apps/{id}/revoke", app.id()));
            rival.rollback();
        }

        await().until(() -> !Database.sql("SELECT FROM webhook.events WHERE event_id = ?", id)
                .isEmpty());
        hook.awaitCount("pending_deliveries", 0);
        assertThat(receiver.requests()).isEmpty();
    }
}
