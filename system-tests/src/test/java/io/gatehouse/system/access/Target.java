package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.uniqueDomain;
import static io.gatehouse.system.support.Api.withKey;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** An app of a user's, and one of everything that a route can name. */
final class Target {
    /** The data of an event that the app sees by its owner's grant of {@code chat.read}. */
    static final String USER_DATA = "for the owner's eyes";

    static final String LATER_USER_DATA = USER_DATA + ", after the pause";

    static final String COLLECTION = "com.example.note";

    final SignedInUser owner;
    final App app;
    private final Map<String, String> ids = new HashMap<>();

    Target(SignedInUser owner, String community, Receiver receiver) {
        this.owner = owner;
        this.app = registerFor(owner);
        ids.putAll(Map.of("appId", app.id(), "did", community, "memberDid", owner.did(), "user", owner.id()));
        ids.put("session", owner.request().get("/users/me/sessions").path("sessions.find { it.current }.id"));
        ids.put("keyId", Keys.listOf(app).getString("keys[0].keyId"));
        ids.put("grantId", Consents.grantUnder("resources.write", app, owner.id()));
        Consents.grantUnder("actions.invoke", app, owner.id());
        ids.put(
                "requestId",
                expect(201, Consents.ask(app, owner.id(), "resources.write")).getString("consentRequest.requestId"));
        var subscription = Map.of("targetUrl", receiver.url(), "events", List.of("chat.created"));
        ids.put(
                "id",
                expect(201, withKey(app.key()).body(subscription).post("/protocol/apps/{id}/webhooks", app.id()))
                        .getString("data.subscriptionId"));
        ids.put(
                "addressId",
                expect(
                                202,
                                asOperator()
                                        .body(Map.of("address", "ops@example.com"))
                                        .post("/api/v1/apps/{id}/alert-addresses", app.id()))
                        .getString("alertAddress.id"));
        publishUserData(USER_DATA);
    }

    /** What comes during the pause is then the delivery that routes name. */
    Target paused() {
        expect(200, asOperator().body(Map.of("status", "paused")).patch("/api/v1/admin/apps/{id}", app.id()));
        publishUserData(LATER_USER_DATA);
        return this;
    }

    /** Makes room for the owner's next app. */
    void discard() {
        expect(200, asOperator().delete("/api/v1/apps/{id}", app.id()));
    }

    static App registerFor(SignedInUser user) {
        JsonPath made = expect(
                201,
                user.request()
                        .body(Map.of("name", "Owned", "domain", uniqueDomain()))
                        .post("/api/v1/apps/register"));
        var app = new App(made.getString("app.appId"), made.getString("apiKey"));
        Keys.limit(app, 100_000, 60_000);
        return app;
    }

    String keyWithNoRights() {
        return Keys.add(app, List.of(), List.of()).key();
    }

    /** It may read the app, its webhooks and its events, but not chats. No scope of it writes for a user. */
    String narrowKey() {
        return Keys.add(
                        app,
                        List.of("protocol.read", "resources.read", "events.subscribe", "webhooks.manage"),
                        List.of("app.read", "webhook.read", "event.read", "post.write", "community.write"))
                .key();
    }

    /** The path, with the target's ids in it. */
    String fill(String template) {
        String path = Pattern.compile("\\{(\\w+)}")
                .matcher(template.replace("sessions/{id}", "sessions/{session}"))
                .replaceAll(name -> ids.getOrDefault(name.group(1), "unknown"));
        return path.startsWith("/api/v1/webhooks") ? path + "?appId=" + app.id() : path;
    }

    /** The fields of every route that names the target, so that a 400 cannot hide a missing check. */
    ObjectNode body() {
        String fields = """
                {"name": "Taken over", "domain": "%s", "keyId": "%s", "scope": "protocol.read", "since": "2020-01-01T00:00:00Z",
                 "url": "http://127.0.0.1:1/hook", "targetUrl": "http://127.0.0.1:1/hook", "events": ["intent.created"],
                 "actorUserId": "%3$s", "did": "%4$s", "memberDid": "%4$s", "appPassword": "guess", "displayName": "Taken over",
                 "type": "open", "role": "Member", "collection": "%6$s", "rkey": "self", "record": {},
                 "postId": "%3$s", "targetApps": ["%5$s"], "delta": 1, "reason": "None", "idempotencyKey": "once",
                 "status": "active", "maxRequests": 1000, "windowMs": 1000, "cursor": "0", "text": "Hello", "badge": "helper",
                 "address": "ops@example.com", "token": "guess", "user": "bob.test", "key": "osc_%7$s",
                 "userDid": "%4$s", "priority": 40, "permissions": []}
                """.formatted(
                uniqueDomain(), ids.get("keyId"), owner.id(), owner.did(), app.id(), COLLECTION, "0".repeat(64));
        try {
            return new ObjectMapper().readValue(fields, ObjectNode.class);
        } catch (JsonProcessingException malformed) {
            throw new IllegalStateException(malformed);
        }
    }

    private void publishUserData(String text) {
        String event = Topics.publishEvent("chat.created", "user:" + owner.id(), "\"" + text + "\"");
        String delivery = "deliveries.find { it.eventId == '%s' }?.deliveryId".formatted(event);
        ids.put(
                "deliveryId",
                await().until(
                                () -> asOperator()
                                        .get("/api/v1/webhooks/{id}/deliveries", ids.get("id"))
                                        .<String>path(delivery),
                                Objects::nonNull));
    }
}
