package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** An ordered webhook gets each subject's events one at a time, as they were published. */
@ExtendWith(Hook.Cleanup.class)
class OrderTest {
    private static final long AN_HOUR = 3_600_000;

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final Set<String> refused = ConcurrentHashMap.newKeySet();

    private record Seen(String subject, int number, boolean accepted) {}

    @Test
    void threeSubjectsKeepTheirOrderWhileEverySeventhRequestFailsAndAReplicaIsKilled() {
        List<String> subjects = List.of("a/" + app.id(), "b/" + app.id(), "c/" + app.id());
        List<Seen> seen = new CopyOnWriteArrayList<>();
        var requests = new AtomicInteger();
        var killed = new CountDownLatch(1);
        receiver.replying(request -> {
            int count = requests.incrementAndGet();
            var event = new JsonObject(request.text());
            seen.add(new Seen(
                    event.getString("subject"), event.getJsonObject("data").getInteger("n"), count % 7 != 0));
            Reply reply = Reply.status(count % 7 == 0 ? 500 : 200);
            return count < 300 ? reply : reply.after(killed);
        });
        Hook hook = ordered(Hook.retrying(50, 100));

        IntStream.range(0, 1_000)
                .forEach(n -> expect(
                        202,
                        Api.asOperator()
                                .body(Map.of(
                                        "type", Hook.TYPE,
                                        "audience", app.audience(),
                                        "subject", subjects.get(n % 3),
                                        "data", Map.of("n", n)))
                                .post("/api/v1/events")));
        await("the requests that hang").until(() -> requests.get() >= 300);
        String sending =
                await("a replica with a request open").until(OrderTest::aSendingReplica, name -> !name.isEmpty());
        Stack.shared().kill(sending);
        killed.countDown();
        Stack.shared().awaitReady(sending);

        await().atMost(Duration.ofMinutes(3)).until(() -> hook.count("finished_deliveries") == 1_000);
        for (int first = 0; first < 3; first++) {
            String subject = subjects.get(first);
            assertInOrder(
                    seen.stream().filter(one -> one.subject().equals(subject)).toList(), first);
        }
        assertThat(Topics.read("events", subjects.get(0))).hasSize(334);
    }

    @Test
    void aFailingEventHoldsBackOnlyItsSubjectUntilItIsADeadLetter() {
        Hook hook = ordered(Hook.retrying(2, AN_HOUR));
        refused.add(id("a1"));
        refusing();
        publish("a1", "a");
        IntStream.rangeClosed(2, 40).forEach(n -> publish("a" + n, "a"));
        publish("b1", "b");
        Events.send(app.id(), Events.structured(id("none"), Map.of("audience", app.audience())));

        hook.awaitDeliveries("delivered", 2);
        String failing = hook.awaitDeliveries("retrying", 1).get(0);
        assertThat(arrived()).containsExactlyInAnyOrder("a1", "b1", "none");
        await("those that wait have no time")
                .untilAsserted(
                        () -> assertThat(hook.get("/deliveries?status=queued").getList("deliveries.nextAttemptAt"))
                                .hasSize(39)
                                .containsOnlyNulls());

        hook.replay(failing).statusCode(200);

        hook.awaitDeliveries("delivered", 41);
        assertThat(hook.awaitDeliveries("dead_lettered", 1)).containsExactly(failing);
        assertThat(arrived().subList(3, 43))
                .isEqualTo(IntStream.rangeClosed(1, 40).mapToObj(n -> "a" + n).toList());
    }

    @Test
    void recoveredEventsGoInOrderAfterTheOneInFlightAndBeforeTheRest() {
        Hook hook = ordered(Hook.retrying(1, 100));
        refused.addAll(List.of(id("1"), id("2")));
        refusing();
        publish("1", "a");
        publish("2", "a");
        hook.awaitDeliveries("dead_lettered", 2);
        var gate = new CountDownLatch(1);
        receiver.replying(Reply.status(200).after(gate));
        publish("3", "a");
        publish("4", "a");
        receiver.await(3);
        hook.awaitCount("pending_deliveries", 2);

        hook.post("/recover", Map.of("since", "2020-01-01T00:00:00Z")).statusCode(200);
        awaitPutAside(hook, 3);
        assertThat(arrived()).containsExactly("1", "2", "3");
        gate.countDown();

        hook.awaitDeliveries("delivered", 4);
        assertThat(arrived()).containsExactly("1", "2", "3", "1", "2", "4");
    }

    @Test
    void anEventWaitsForAnEarlierOneThatIsStillBeingFannedOut() {
        Hook hook = ordered(Map.of());
        String subject = UUID.randomUUID().toString();
        // As a public event is left when it has too many webhooks for one statement.
        Object position = Database.value("""
                WITH event AS (
                    INSERT INTO webhook.events (occurred_at, fingerprint, event_id, source, type, audience, readers, data, subject)
                    VALUES (now(), gen_random_uuid(), ?, '/test', ?, (true, '{}', '{}', '{}', '{}', ARRAY[?::text]), '{}', '{}', ?)
                    RETURNING position, type)
                INSERT INTO webhook.fan_outs (event_position, community, names, place, turn_at)
                SELECT position, '', ARRAY[type], (NULL, NULL, NULL)::webhook.record_place, now() + interval '1 hour' FROM event
                RETURNING event_position""", id("wide"), Hook.TYPE, app.id(), subject);
        try {
            publish("later", subject);
            awaitPutAside(hook, 1);
        } finally {
            Database.sql("UPDATE webhook.fan_outs SET turn_at = now() WHERE event_position = ?", position);
        }

        receiver.await(2);
        assertThat(arrived()).containsExactly("wide", "later");
    }

    /** Each request repeats the event before it, or has the next one if that was accepted. */
    private static void assertInOrder(List<Seen> seen, int first) {
        assertThat(seen.get(0).number()).isEqualTo(first);
        for (int at = 1; at < seen.size(); at++) {
            Seen before = seen.get(at - 1);
            assertThat(seen.get(at).number())
                    .as("after %s", before)
                    .isIn(before.number(), before.number() + (before.accepted() ? 3 : 0));
        }
        assertThat(seen.get(seen.size() - 1))
                .matches(last -> last.accepted() && last.number() >= 997, "the last event, accepted");
    }

    /** Empty if there is none. */
    private static String aSendingReplica() {
        List<String> urls = Stack.shared().urls("GATEHOUSE_WEBHOOK_MANAGEMENT_URLS");
        return IntStream.range(0, urls.size())
                .filter(index -> Metrics.at(urls.get(index)).sum("gatehouse_delivery_in_flight") > 0)
                .mapToObj(index -> "webhook-service-" + (index + 1))
                .findFirst()
                .orElse("");
    }

    private static void awaitPutAside(Hook hook, long count) {
        await(count + " put aside")
                .until(() -> Database.value(
                                "SELECT count(*) FROM webhook.pending_deliveries WHERE webhook_id = ?::uuid AND NOT leased AND due_at > now()",
                                hook.id())
                        .equals(count));
    }

    private Hook ordered(Map<String, Object> fields) {
        var all = new HashMap<>(fields);
        all.put("ordered", true);
        return Hook.of(app, receiver.url(), all);
    }

    private void refusing() {
        receiver.replying(request -> Reply.status(refused.contains(idIn(request)) ? 500 : 200));
    }

    private void publish(String name, String subject) {
        Events.send(app.id(), Events.structured(id(name), Map.of("audience", app.audience(), "subject", subject)));
    }

    private String id(String name) {
        return app.id() + name;
    }

    private List<String> arrived() {
        return receiver.requests().stream()
                .map(request -> idIn(request).substring(app.id().length()))
                .toList();
    }

    private static String idIn(Request request) {
        return new JsonObject(request.text()).getString("id");
    }
}
