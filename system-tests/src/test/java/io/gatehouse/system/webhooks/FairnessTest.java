package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Promise 4: one partner cannot slow another. */
@ExtendWith(Hook.Cleanup.class)
class FairnessTest {
    private static final int PER_WEBHOOK = 16;

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final int replicas = Stack.shared().urls("GATEHOUSE_WEBHOOK_URLS").size();

    @Test
    @Tag("promise")
    void fiveThousandDeliveriesToAnEndpointThatHangsHoldUpNoOther() {
        receiver.replying(request -> request.uri().getPath().endsWith("/hang") ? Reply.never() : Reply.status(200));
        Hook hanging = Hook.of(app, receiver.url() + "/hang", Map.of());
        Hook sameApp = Hook.of(app, receiver.url(), Map.of("events", List.of("member.left")));
        Hook otherApp = Hook.of(Api.registerApp(), receiver);
        Events.flood(app, 5_000);
        hanging.awaitCount("pending_deliveries", 5_000);
        receiver.await(PER_WEBHOOK);

        otherApp.publish();
        Topics.publishEvent("member.left", app.audience(), "{}");

        otherApp.awaitDelivery("delivered");
        sameApp.awaitDelivery("delivered");
        assertThat(inFlight()).isLessThanOrEqualTo(PER_WEBHOOK * replicas);
        assertThat(receiver.requests())
                .as("hardly any of the 5,000 have had their turn")
                .hasSizeLessThan(500);
        hanging.delete();
        hanging.awaitCount("pending_deliveries", 0);
    }

    @Test
    void anAppWithManyHangingEndpointsIsCappedAsAWhole() {
        receiver.replying(Reply.never());
        List<Hook> hooks =
                Stream.generate(() -> Hook.of(app, receiver)).limit(20).toList();

        Events.flood(app, 100);
        hooks.get(0).awaitCount("pending_deliveries", 100);
        receiver.await(128 * replicas);

        assertThat(inFlight())
                .as("half the app's cap, and one for each webhook that had none")
                .isLessThanOrEqualTo((128 + hooks.size()) * replicas);
    }

    @Test
    void maxPerSecondHoldsAcrossReplicas() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("maxPerSecond", 20));
        Instant start = Instant.now();

        Events.flood(app, 45);

        List<Instant> arrivals =
                receiver.await(45).stream().map(Request::receivedAt).sorted().toList();
        for (int i = 0; i < arrivals.size(); i++) {
            assertThat(arrivals.get(i)).as("arrival %d", i).isAfter(start.plusMillis(50L * i));
        }
        hook.awaitCount("finished_deliveries", 45);
    }

    @Test
    void twoReplicasShareAQueueAndSendNothingTwice() {
        var gate = new CountDownLatch(1);
        Hook hook =
                Hook.of(app, receiver.replying(Reply.status(200).after(gate)).url(), Map.of("active", false));
        List<String> published = Events.flood(app, 1_000);
        hook.awaitCount("pending_deliveries", 1_000);

        hook.update(Map.of("active", true));
        // More at once than one replica may send, so both are at work.
        receiver.await(PER_WEBHOOK + 1);
        gate.countDown();

        hook.awaitCount("finished_deliveries", 1_000);
        assertThat(Events.idsIn(receiver.requests())).hasSize(1_000).containsAll(published);
    }

    private int inFlight() {
        return Database.sql(
                        "SELECT FROM webhook.pending_deliveries q JOIN webhook.webhooks w ON w.id = q.webhook_id WHERE leased AND app_id = ?",
                        app.id())
                .size();
    }
}
