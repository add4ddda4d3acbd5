package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A key's own rights bound the users' events that it reads and subscribes to. */
class KeysAndEventsTest {
    private static final String CHAT = "chat.created";
    private static final String POSTED = "post.created";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = registerApp();
    private final UserEvents user = UserEvents.of(app);
    private final String grant = user.grant("chat.read", "post.read");
    private final Keys.Named poster = Keys.add(
            app, List.of("events.subscribe", "webhooks.manage"), List.of("event.read", "webhook.write", "post.write"));

    @Test
    void aNarrowKeyPollsOnlyWhatItsCapabilitiesCover() {
        user.publish(CHAT);
        String post = user.publish(POSTED);
        String forTheApp = Topics.publishEvent(CHAT, app.audience(), "{}");

        await().untilAsserted(() -> assertThat(UserEvents.seenBy(poster.key())).containsExactly(post, forTheApp));
    }

    @Test
    void aNarrowKeysWebhookGetsOnlyWhatItsCapabilitiesCoverAndSaysSo() {
        String webhook = subscribe(poster.key(), true);
        user.publish(CHAT);
        String post = user.publish(POSTED);

        assertThat(read(webhook + "/deliveries").getList("deliveries.eventId")).containsExactly(post);
        assertThat(read(webhook).getList("webhook.keyCapabilities")).contains("post.write");
    }

    @Test
    void aNarrowKeyCannotRedirectWhatItMayNotSee() {
        String webhook = subscribe(app.key(), false);
        user.publish(CHAT);
        String post = user.publish(POSTED);

        assertThat(refused(
                        403,
                        "missing_capabilities",
                        withKey(poster.key())
                                .body(Map.of("url", receiver.url() + "/mine"))
                                .put(webhook)))
                .contains("chat.read");
        expect(
                200,
                withKey(poster.key())
                        .body(Map.of("url", receiver.url() + "/mine", "events", List.of(POSTED), "active", true))
                        .put(webhook));

        await().untilAsserted(() -> assertThat(read(webhook + "/deliveries").getList("deliveries.status"))
                .containsExactly("delivered", "dead_lettered"));
        assertThat(receiver.requests())
                .extracting(sent -> sent.json().getString("id"))
                .containsExactly(post);
    }

    @Test
    void aNarrowKeyNeitherWidensAFilterNorReadsAnEchoOfWhatItMayNotSee() {
        receiver.replying(request -> Reply.of(200, request.text()));
        String webhook = subscribe(app.key(), true);
        user.publish(CHAT);
        String delivery = webhook + "/deliveries/" + receiver.awaitFirst().header("webhook-id");
        await().until(() -> read(delivery).getString("attempts.reply").contains(CHAT));

        assertThat(expect(200, withKey(poster.key()).get(delivery)).getMap("attempts[0]"))
                .containsKey("statusCode")
                .doesNotContainKey("reply");

        expect(
                200,
                withKey(app.key())
                        .body(Map.of("communityDid", "did:web:example.com"))
                        .put(webhook));
        refused(
                403,
                "missing_capabilities",
                withKey(poster.key()).body("{\"communityDid\": null}").put(webhook));
    }

    @Test
    void aKeyWithNoRightToTheLogGetsNoEventsFromTheUsageSummary() {
        user.publish(CHAT);
        String monitor = Keys.add(app, List.of("protocol.read"), List.of("app.read", "chat.read"))
                .key();

        for (String api : List.of("/api/v1", "/protocol")) {
            String usage = api + "/apps/" + app.id() + "/usage";
            assertThat(withKey(app.key()).get(usage).asString()).contains(CHAT);
            assertThat(withKey(monitor).get(usage).asString()).contains("\"recentEvents\":[]");
        }
    }

    @Test
    void aKeyThatMayNotReadItsAppSeesOnlyThePublicFace() {
        App withUris = registerApp(Map.of("redirectUris", List.of("https://example.com/back")));
        String rightless = Keys.add(withUris, List.of(), List.of()).key();
        String path = "/protocol/apps/" + withUris.id();

        assertThat(withKey(withUris.key()).get(path).asString()).contains("/back");
        assertThat(withKey(rightless).get(path).asString()).doesNotContain("/back");
        assertThat(withKey(rightless).post(path + "/token/rotate").asString())
                .contains("appToken")
                .doesNotContain("/back");
    }

    @Test
    void aNarrowKeyApprovesNoMoreThanItHolds() {
        expect(200, asOperator().body(Map.of("firstParty", true)).patch("/api/v1/admin/apps/{id}", app.id()));
        String request =
                Consents.ask(app, user.user(), "resources.write", "chat.write").path("consentRequest.requestId");
        String approve = "/protocol/apps/" + app.id() + "/consent-requests/" + request + "/approve";
        String narrow =
                Keys.add(app, List.of("protocol.write"), List.of("app.write")).key();

        refused(403, "missing_capabilities", withKey(narrow).post(approve));
        expect(200, withKey(app.key()).post(approve));
    }

    @Test
    void aNewGrantOpensNothingThatAnEarlierOneDid() {
        String webhook = subscribe(app.key(), true);
        user.publish(CHAT);
        String delivery = webhook + "/deliveries/" + receiver.awaitFirst().header("webhook-id");
        await().until(() -> read(delivery).getString("delivery.status").equals("delivered"));

        expect(200, asOperator().delete("/users/me/grants/{id}", grant));
        user.grant("post.read");
        String post = user.publish(POSTED);
        user.grant("chat.read", "post.read");
        String later = user.publish(CHAT);

        assertThat(UserEvents.seenBy(app.key())).containsExactly(post, later);
        refused(404, "event_not_available", withKey(app.key()).get(delivery + "/event"));
        refused(409, "not_replayable", withKey(app.key()).post(delivery + "/replay"));
    }

    private String subscribe(String key, boolean active) {
        var webhook = Map.of("url", receiver.url(), "events", List.of(CHAT, "post.*"), "active", active);
        return "/api/v1/webhooks/"
                + expect(201, withKey(key).body(webhook).post("/api/v1/webhooks"))
                        .getString("webhook.id");
    }

    private JsonPath read(String path) {
        return expect(200, withKey(app.key()).get(path));
    }
}
