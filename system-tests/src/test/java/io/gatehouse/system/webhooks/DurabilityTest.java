package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Promise 3: no accepted event is lost. */
@ExtendWith(Hook.Cleanup.class)
class DurabilityTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    @Tag("promise")
    void whatWasAcceptedArrivesAfterEveryReplicaIsKilled() {
        Stack stack = Stack.shared();
        String[] replicas = IntStream.rangeClosed(
                        1, stack.urls("GATEHOUSE_WEBHOOK_URLS").size())
                .mapToObj(number -> "webhook-service-" + number)
                .toArray(String[]::new);
        Hook hook = Hook.of(app, receiver.replying(Reply.never()).url(), Hook.retrying(50, 100));
        var accepted = new ArrayList<>(Events.flood(app, 100));
        receiver.awaitFirst();

        // Some are in flight, some are queued, and the rest come while no replica is there.
        stack.kill(replicas);
        Set<String> answered = ConcurrentHashMap.newKeySet();
        receiver.replying(request -> {
            answered.addAll(Events.idsIn(List.of(request)));
            return Reply.status(200);
        });
        accepted.addAll(Events.flood(app, 100));
        stack.awaitReady(replicas);

        hook.awaitCount("finished_deliveries", 200);
        assertThat(answered).containsExactlyInAnyOrderElementsOf(accepted);
    }

    @Test
    void aSuccessThatCannotBeRecordedAtFirstIsNotSentAgain() {
        Hook hook = Hook.of(app, receiver.url(), Hook.retrying(5, 100));
        // A sequence counts the refusals, because it outlives their rollback.
        Database.sql("CREATE SEQUENCE webhook.test_refusals");
        Database.sql("""
                ALTER TABLE webhook.finished_deliveries ADD CONSTRAINT test_refusal
                CHECK (CASE WHEN webhook_id = '%s' THEN nextval('webhook.test_refusals') > 2 ELSE true END) NOT VALID""".formatted(hook.id()));
        try {
            hook.publish();

            assertThat(hook.awaitDelivery("delivered").getList("attempts.statusCode"))
                    .containsExactly(200);
            assertThat(Database.sql("SELECT last_value FROM webhook.test_refusals")
                            .get(0))
                    .containsValue(3L);
            assertThat(receiver.requests()).hasSize(1);
        } finally {
            Database.sql("DROP SEQUENCE webhook.test_refusals CASCADE");
        }
    }

    @Test
    void aRecoveryIsNotHeldUpByBackgroundWorkThatKeepsFailing() {
        Hook hook = Hook.of(
                app, receiver.replying(Reply.status(500), Reply.status(200)).url(), Hook.retrying(1, 100));
        hook.publish();
        hook.awaitDelivery("dead_lettered");
        Database.sql("INSERT INTO webhook.errands (kind, app_id) VALUES ('unknown', ?)", app.id());
        try {
            hook.post("/recover", Map.of("since", "2020-01-01T00:00:00Z")).statusCode(200);

            hook.awaitDelivery("delivered");
        } finally {
            Database.sql("DELETE FROM webhook.errands WHERE kind = 'unknown'");
        }
    }
}
