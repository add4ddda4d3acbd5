package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.uniqueDomain;
import static io.gatehouse.system.support.Api.withKey;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A user with an app, and one of everything that a route can name. */
final class Target {

    final SignedInUser owner = SignedInUser.newcomer();
    final App app = registerFor(owner);

    private final Map<String, String> ids =
            new HashMap<>(Map.of("appId", app.id(), "did", owner.did(), "memberDid", owner.did(), "user", owner.id()));
    private final String session = owner.request().get("/users/me/sessions").path("sessions[0].id");

    Target(Receiver receiver) {
        ids.put("keyId", Keys.listOf(app).getString("keys[0].keyId"));
        ids.put(
                "grantId",
                expect(200, owner.request().post("/users/me/consent-requests/{id}/approve", ask()))
                        .getString("grant.grantId"));
        ids.put("requestId", ask());
        var subscription = Map.of("targetUrl", receiver.url(), "events", List.of("intent.created"));
        ids.put(
                "id",
                expect(201, withKey(app.key()).body(subscription).post("/protocol/apps/{id}/webhooks", app.id()))
                        .getString("data.subscriptionId"));
        Topics.publishEvent("intent.created", app.audience(), "{}");
        ids.put("deliveryId", receiver.awaitFirst().header("webhook-id"));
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
        return Keys.add(app, Map.of("scopes", List.of(), "capabilities", List.of()))
                .key();
    }

    /** The path, with the target's ids in it. */
    String fill(String template) {
        String path = Pattern.compile("\\{(\\w+)}")
                .matcher(template.replace("sessions/{id}", "sessions/" + session))
                .replaceAll(name -> ids.getOrDefault(name.group(1), "unknown"));
        return path.startsWith("/api/v1/webhooks") ? path + "?appId=" + app.id() : path;
    }

    /** Valid on every route that names the target, so that a 400 cannot hide a missing check. */
    String body(String path) {
        // Elsewhere these would be near misses of scopes and collections.
        String scope = path.matches(".*/(consent-requests|grants)") ? "\"scope\": \"protocol.read\"," : "";
        String collection = path.endsWith("/records") ? "\"collection\": \"com.example.note\"," : "";
        return """
                {"name": "Taken over", "domain": "%s", "keyId": "%s", %6$s "since": "2020-01-01T00:00:00Z",
                 "url": "http://127.0.0.1:1/hook", "targetUrl": "http://127.0.0.1:1/hook", "events": ["intent.created"],
                 "actorUserId": "%3$s", "did": "%4$s", "memberDid": "%4$s", "appPassword": "guess", "displayName": "Taken over",
                 "type": "open", "role": "Member", %7$s "rkey": "self", "record": {},
                 "postId": "%3$s", "targetApps": ["%5$s"], "delta": 1, "reason": "None", "idempotencyKey": "once"}
                """.formatted(uniqueDomain(), ids.get("keyId"), owner.id(), owner.did(), app.id(), scope, collection);
    }

    private String ask() {
        var ask = Map.of("scope", "resources.write", "subjectType", "user", "subjectId", owner.id());
        return expect(201, withKey(app.key()).body(ask).post("/api/v1/apps/{id}/consent-requests", app.id()))
                .getString("consentRequest.requestId");
    }
}
