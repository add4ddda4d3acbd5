package io.gatehouse.system.consistency;

import static io.gatehouse.system.consistency.Subscriber.someone;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Who may see an event follows from what was answered before it was published, whatever was down or behind. */
class OrderOfChangesTest {
    private final Stack stack = Stack.shared();
    private final List<String> published = new ArrayList<>();

    @AutoClose
    private final Subscriber granted = new Subscriber(stack);

    @AutoClose
    private final Subscriber paused = new Subscriber(stack);

    @AutoClose
    private final Subscriber revoked = new Subscriber(stack);

    @AutoClose
    private final Subscriber widened = new Subscriber(stack);

    @AutoClose
    private final Subscriber draft = new Subscriber(stack);

    @Test
    void whileWebhookServiceIsDownEveryChangeStillTakesItsPlaceAmongTheEvents() {
        String leaver = someone();
        String returner = someone();
        String widener = someone();
        List<String> toWithdraw = List.of(granted.grant(leaver), granted.grant(returner));
        granted.grant(widener, "post.read");
        widened.grant(leaver);
        String fan = someone();
        draft.grant(fan);
        draft.moveTo("draft");
        List<String> owedToDraft = new ArrayList<>();
        List<String> owed = new ArrayList<>();
        List<String> owedToWidened = new ArrayList<>();
        String waiting;
        String afterReactivation;
        Api.App newcomer;
        String forNewcomer;

        try (var outage = stack.keepDown("webhook-service-1", "webhook-service-2")) {
            toWithdraw.forEach(grant -> expect(200, granted.withdraw(grant)));
            List<String> users = Stream.concat(
                            Stream.of(returner, widener),
                            Stream.generate(Subscriber::someone).limit(5))
                    .toList();
            for (String user : users) {
                publishUnseen("user:" + user);
                granted.grant(user);
                owed.add(publishUnseen("user:" + user));
            }
            widened.setCapabilities("post.read");
            publishUnseen("user:" + leaver);
            widened.setCapabilities("chat.read");
            owedToWidened.add(publishUnseen("user:" + leaver));

            publishUnseen("user:" + fan);
            owedToDraft.add(publishUnseen(draft.app.audience()));
            draft.moveTo("active");
            owedToDraft.add(publishUnseen("user:" + fan));
            paused.moveTo("paused");
            waiting = publishUnseen(paused.app.audience());
            revoked.moveTo("revoked");
            publishUnseen(revoked.app.audience());
            expect(200, revoked.operator().post(revoked.path() + "/reactivate"));
            afterReactivation = publishUnseen(revoked.app.audience());
            newcomer = Api.registerApp();
            forNewcomer = publishUnseen(newcomer.audience());
        }

        await().until(() -> stored().containsAll(published));
        assertThat(deliveriesOf(granted)).containsExactlyInAnyOrderElementsOf(owed);
        assertThat(deliveriesOf(revoked)).containsExactly(afterReactivation);
        assertThat(deliveriesOf(widened)).containsExactlyInAnyOrderElementsOf(owedToWidened);
        assertThat(deliveriesOf(draft)).containsExactlyInAnyOrderElementsOf(owedToDraft);
        assertThat(logOf(newcomer)).contains(forNewcomer);
        assertThat(logOf(granted.app)).filteredOn(published::contains).containsExactlyInAnyOrderElementsOf(owed);
        granted.awaitReceived(owed.toArray(String[]::new));
        assertThat(paused.received()).isEmpty();
        paused.moveTo("active");
        paused.awaitReceived(waiting);
    }

    /** The constraint fails the registry's call and holds up the Kafka event, while the senders are alive and well. */
    @Test
    void whatWasQueuedIsNotSentAfterAWithdrawalThatWebhookServiceHasYetToApply() {
        String user = someone();
        String grant = granted.grant(user);
        granted.setActive(false);
        String queued = granted.publish("user:" + user);
        await().until(() -> deliveriesOf(granted).contains(queued));

        try (var fault = Database.refuse("webhook.grants", "grant_id = '%s' AND NOT active".formatted(grant))) {
            expect(200, granted.withdraw(grant));
            granted.setActive(true);
            expect(503, Api.withKey(granted.app.key()).get("/api/v1/events"));
        }

        await().until(() ->
                Database.sql("SELECT FROM webhook.finished_deliveries WHERE webhook_id = ?::uuid", granted.webhookId)
                                .size()
                        == 1);
        assertThat(granted.received()).isEmpty();
    }

    @Test
    void aChangeThatNeitherWebhookServiceNorKafkaHasTakenIsNotConfirmed() throws SQLException {
        String grant = granted.grant(someone());
        try (var fault = Database.refuse("webhook.grants", "grant_id = '%s' AND NOT active".formatted(grant));
                var relay = Database.locking(
                        "SELECT pg_advisory_xact_lock('registry.outbox'::regclass::oid::integer, hashtext('APPS'))")) {
            refused(503, "not_yet_enforced", granted.withdraw(grant));
        }
        expect(200, granted.withdraw(grant));
    }

    @Test
    void withKafkaAwayAGrantCanBeWithdrawnButNotGiven() {
        String user = someone();
        String grant = granted.grant(someone());
        try (var outage = stack.freeze("kafka")) {
            stack.awaitMissed("kafka");
            expect(200, granted.withdraw(grant));
            refused(503, "unavailable", granted.approve(user));
            // The outage is the answer to a batch, whatever else is wrong with its events.
            var event = Map.of("type", Subscriber.CHAT, "audience", "user:" + someone(), "data", Map.of());
            var batch = Map.of("events", List.of(Map.of(), event));
            refused(503, "unavailable", granted.operator().body(batch).post("/api/v1/events/batch"));
        }
        granted.grant(user);
        granted.awaitReceived(granted.publish("user:" + user));
    }

    /** Straight to Kafka, from a service whose clock is far ahead or behind. */
    private String publishUnseen(String audience) {
        String id = UUID.randomUUID().toString();
        String event = """
        {"specversion":"1.0","id":"%s","source":"/order","type":"%s","audience":"%s","data":{}}""".formatted(id, Subscriber.CHAT, audience);
        Instant clock = Instant.now().plusSeconds(published.size() % 3 == 0 ? -600 : 600);
        Topics.publish("events", id, event.getBytes(UTF_8), Map.of(), clock);
        published.add(id);
        return id;
    }

    private static List<Object> stored() {
        return Database.sql("SELECT event_id FROM webhook.events WHERE type = ?", Subscriber.CHAT).stream()
                .map(row -> row.get("event_id"))
                .toList();
    }

    private static List<String> deliveriesOf(Subscriber subscriber) {
        return expect(200, subscriber.operator().get("/api/v1/webhooks/{id}/deliveries", subscriber.webhookId))
                .getList("deliveries.eventId");
    }

    private static List<String> logOf(Api.App app) {
        return expect(200, Api.withKey(app.key()).get("/api/v1/events?limit=100"))
                .getList("events.id");
    }
}
