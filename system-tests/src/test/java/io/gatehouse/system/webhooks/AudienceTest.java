package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Promise 6: an app sees only what is addressed to it. */
@ExtendWith(Hook.Cleanup.class)
class AudienceTest {
    /** For public events, which would otherwise reach the webhooks that other tests left behind. */
    private static final String RARE_TYPE = "agent.thread.updated";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final String user = UUID.randomUUID().toString();

    @Test
    void anEventReachesOnlyItsAudience() {
        App other = Api.registerApp();
        App draft = Api.registerApp();
        List<Hook> hooks = Stream.of(app, other, draft)
                .map(each -> Hook.of(each, receiver.url(), Map.of("events", List.of(RARE_TYPE))))
                .toList();
        setStatus(draft, "draft");

        String forApp = publish(Map.of("type", RARE_TYPE, "audience", app.audience()));
        String forAll = publish(Map.of("type", RARE_TYPE, "audience", "public"));
        String notForOther =
                publish(Map.of("type", RARE_TYPE, "audience", "public," + other.audience(), "excludeapps", other.id()));
        String onlyOther =
                publish(Map.of("type", RARE_TYPE, "audience", "public", "onlyapps", other.id() + "," + draft.id()));
        publish(Map.of("type", RARE_TYPE, "audience", "public", "onlyapps", ""));
        String last = publish(Map.of(
                "type", RARE_TYPE, "audience", String.join(" , ", app.audience(), other.audience(), draft.audience())));

        assertSees(hooks.get(0), forApp, forAll, notForOther, last);
        assertSees(hooks.get(1), forAll, onlyOther, last);
        assertSees(hooks.get(2), last);
    }

    @Test
    void aUsersEventNeedsTheirGrantForItsCapability() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("events", List.of("member.*", "chat.*")));
        grant("community.write");

        publish(Map.of("audience", "user:" + UUID.randomUUID()));
        publish(Map.of("audience", "user:" + user, "type", "chat.message.sent"));
        String covered = publish(Map.of("audience", "user:" + user));

        assertSees(hook, covered);
        assertThat(receiver.awaitFirst().json().getString("id")).isEqualTo(covered);
    }

    @Test
    @Tag("promise")
    void aWithdrawnGrantStopsPendingDeliveriesReplaysAndReads() {
        Hook hook = Hook.of(app, receiver);
        String grantId = grant("community.read");
        publish(Map.of("audience", "user:" + user));
        String delivered = hook.awaitDeliveries("delivered", 1).get(0);
        hook.update(Map.of("active", false));
        publish(Map.of("audience", "user:" + user));
        hook.awaitDeliveries("queued", 1);

        Api.asOperator().delete("/users/me/grants/{id}", grantId).then().statusCode(200);
        hook.update(Map.of("active", true));

        JsonPath stopped = hook.awaitDelivery("dead_lettered");
        assertThat(stopped.getString("delivery.deadLetterReason")).isEqualTo("access_withdrawn");
        hook.replay(delivered).statusCode(409).body("code", equalTo("not_replayable"));
        hook.post("/recover", Map.of("since", "2020-01-01T00:00:00Z"))
                .statusCode(200)
                .body("count", equalTo(0));
        assertThat(Events.log(app, "limit=100").getList("events.type")).doesNotContain(Hook.TYPE);
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void revokingAnAppEndsItsPendingDeliveriesEvenIfItComesBack() {
        Hook hook = Hook.of(app, receiver.url(), Map.of("active", false));
        hook.publish();
        hook.awaitDeliveries("queued", 1);

        Api.asOperator().delete("/api/v1/apps/{id}", app.id()).then().statusCode(200);
        String key =
                Api.asOperator().post("/api/v1/apps/{id}/reactivate", app.id()).path("apiKey");
        var back = new Hook(new App(app.id(), key), hook.id(), hook.secret());
        back.update(Map.of("active", true));
        String later = back.publish();

        assertThat(back.awaitDelivery("dead_lettered").getString("delivery.deadLetterReason"))
                .isEqualTo("access_withdrawn");
        assertThat(Events.idsIn(receiver.await(1))).containsExactly(later);
    }

    @Test
    void aPausedAppsDeliveriesWait() {
        Hook hook = Hook.of(app, receiver);
        Hook witness = Hook.of(Api.registerApp(), receiver);
        setStatus(app, "paused");

        publish(Map.of("audience", app.audience() + "," + witness.app().audience()));
        witness.awaitDelivery("delivered");

        assertThat(receiver.requests()).hasSize(1);
        assertThat(hook.count("pending_deliveries")).isOne();
        setStatus(app, "active");
        hook.awaitDelivery("delivered");
    }

    @Test
    void aWebhookGetsOnlyItsTypesAndItsCommunity() {
        Hook members = Hook.of(app, receiver.url(), Map.of("events", List.of("member.*", "member.left")));
        Hook community = Hook.of(app, receiver.url(), Map.of("communityDid", "did:web:one.example.com"));

        publish(Map.of("audience", app.audience(), "type", "record.created"));
        String left = publish(Map.of("audience", app.audience(), "type", "member.left"));
        String elsewhere = publish(Map.of("audience", app.audience(), "communitydid", "did:web:two.example.com"));
        String here = publish(Map.of("audience", app.audience(), "communitydid", "did:web:one.example.com"));

        assertThat(receiver.await(4)).hasSize(4);
        assertThat(members.eventIds()).containsExactlyInAnyOrder(left, elsewhere, here);
        assertThat(community.eventIds()).containsExactly(here);
    }

    @Test
    void anotherAppCannotReachAWebhook() {
        Hook hook = Hook.of(app, receiver);
        hook.publish();
        String delivery = "/deliveries/" + hook.awaitDeliveries("delivered", 1).get(0);
        Hook theirs = Hook.of(Api.registerApp(), receiver);
        String key = theirs.app().key();

        for (String route : List.of(
                "GET ",
                "PUT ",
                "DELETE ",
                "POST /test",
                "POST /rotate-secret",
                "POST /recover",
                "GET /deliveries",
                "GET " + delivery,
                "POST " + delivery + "/replay")) {
            String[] parts = route.split(" ", -1);
            Api.withKey(key)
                    .body(Map.of("active", false, "since", "2020-01-01T00:00:00Z"))
                    .request(parts[0], hook.path() + parts[1])
                    .then()
                    .statusCode(404);
        }
        Api.withKey(key).get(theirs.path() + delivery).then().statusCode(404);
        Api.withKey(key).post(theirs.path() + delivery + "/replay").then().statusCode(404);
        Api.withKey(key).get("/api/v1/webhooks?appId=" + app.id()).then().statusCode(404);
    }

    /** The last event given was published last, on the same partition, so all before it have been fanned out. */
    private static void assertSees(Hook hook, String... events) {
        await().until(hook::eventIds, ids -> ids.contains(events[events.length - 1]));
        assertThat(hook.eventIds()).containsExactlyInAnyOrder(events);
        await().untilAsserted(() -> assertThat(Events.log(hook.app(), "limit=100")
                        .getList("events.findAll { it.source == '" + Events.SOURCE + "' }.id"))
                .containsExactly((Object[]) events));
    }

    private String publish(Map<String, String> attributes) {
        return Events.publish(app.id(), attributes);
    }

    private String grant(String capability) {
        String requestId = Api.withKey(app.key())
                .body(Map.of(
                        "scope",
                        "events.subscribe",
                        "capabilities",
                        List.of(capability),
                        "subjectType",
                        "user",
                        "subjectId",
                        user))
                .post("/api/v1/apps/{id}/consent-requests", app.id())
                .then()
                .statusCode(201)
                .extract()
                .path("consentRequest.requestId");
        return Api.asOperator()
                .post("/users/me/consent-requests/{id}/approve", requestId)
                .then()
                .statusCode(200)
                .extract()
                .path("grant.grantId");
    }

    private static void setStatus(App app, String status) {
        Api.asOperator()
                .body(Map.of("status", status))
                .patch("/api/v1/admin/apps/{id}", app.id())
                .then()
                .statusCode(200);
    }
}
