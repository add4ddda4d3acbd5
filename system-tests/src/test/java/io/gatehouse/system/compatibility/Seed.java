package io.gatehouse.system.compatibility;

import static io.gatehouse.system.support.Answers.expect;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.LastingSession;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.specification.RequestSpecification;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Has the running stack store one of everything, through its public API. {@link UpgradeTest} uses it all again. */
final class Seed implements AutoCloseable {
    static final String COLLECTION = "com.example.forum.post";

    /** A parser on the way would change it. */
    static final String PAYLOAD = "{\"karma\": 4.50, \"text\": \"Grüße 🌱\"}";

    private static final String SOCIAL = "/api/v1/social";

    private final Stack stack = Stack.shared();
    private final Receiver receiver = new Receiver(StackDump.RECEIVER).replying(Reply.status(503));
    private final LastingSession mockPds = new LastingSession(StackDump.MOCK_PDS);
    private final Map<String, String> names = new TreeMap<>();
    private final Set<String> series = Stored.seriesOf(stack);
    private final Stored now = new Stored(names, mockPds.signIn(), new ArrayList<>(), series, null);
    private final SignedInUser bob = SignedInUser.bob();
    private final Api.App app = register("app");
    private final Api.App hiddenFrom = register("app that the user hides from");
    private final Api.App withdrawn = register("app whose grant was withdrawn");
    private final Api.App late = register("app with unread changes");

    Stored storeEverything() {
        names.put("user", expect(200, asUser().get("/users/me")).getString("id"));
        names.put("bob", bob.id());
        keys();
        grants();
        webhooks();
        community();
        backbone();
        noteAnswers();
        JsonNode export = asUser().get(SOCIAL + "/export").as(JsonNode.class);
        return new Stored(names, mockPds.signInForLater(), now.answers(), series, export);
    }

    /** For while webhook-service is down and the registry's outbox is held. */
    void leaveWorkUndone() {
        names.put("unread event", Topics.publishEvent("member.approved", app.audience(), PAYLOAD));
        expect(
                200,
                Api.asOperator().body(Map.of("name", "Renamed in the outbox")).put("/api/v1/apps/" + late.id()));
    }

    @Override
    public void close() {
        receiver.close();
        mockPds.close();
    }

    private void keys() {
        names.put(
                "named key",
                Keys.add(app, Map.of("scopes", List.of("protocol.read"))).key());
        Keys.Named revoked = Keys.add(app, Map.of());
        expect(200, Api.asOperator().delete("/api/v1/apps/{app}/keys/{key}", app.id(), revoked.id()));
        names.put("revoked key", revoked.key());
        names.put("rotated key", Keys.add(app, Map.of()).key());
        expect(200, Keys.rotate(app, names.get("rotated key"), Map.of()));
        Api.App gone = register("revoked app");
        expect(200, Api.withKey(gone.key()).post("/api/v1/apps/{app}/revoke", gone.id()));
    }

    private void grants() {
        Stream.of(app, hiddenFrom, withdrawn).forEach(partner -> Consents.grant(partner, names.get("user"), asUser()));
        Stream.of(app, hiddenFrom).forEach(partner -> Consents.grant(partner, bob));
        String grant = expect(200, Api.asOperator().get("/api/v1/apps/{app}/grants", withdrawn.id()))
                .getString("grants[0].grantId");
        expect(200, asUser().delete("/users/me/grants/" + grant));
    }

    private void webhooks() {
        String dead = subscribe(app, "dead", "member.left", Map.of("retryPolicy", Map.of("maxAttempts", 1)));
        String pending = subscribe(
                app,
                "pending",
                "member.joined",
                Map.of("retryPolicy", Map.of("maxAttempts", 50, "maxBackoffMs", 5_000)));
        subscribe(app, "unread", "member.approved", Map.of("maxPerSecond", 40));
        subscribe(app, "filtered", "member.removed", Map.of("communityDid", "did:web:example.com", "active", false));
        subscribe(late, "outbox", "app.updated", Map.of());
        Topics.publishEvent("member.left", app.audience(), PAYLOAD);
        Topics.publishEvent("member.joined", app.audience(), PAYLOAD);
        names.put("dead delivery", awaitDelivery(dead, "dead_lettered"));
        names.put("pending delivery", awaitDelivery(pending, "retrying"));
    }

    private void community() {
        PdsAccount account = PdsAccount.create();
        String path = "/api/v1/communities/" + account.did();
        names.put("community", path);
        expect(
                201,
                SignedInUser.alice()
                        .request()
                        .body(Map.of(
                                "did",
                                account.did(),
                                "appPassword",
                                account.password(),
                                "displayName",
                                "Gardeners",
                                "type",
                                "open"))
                        .post("/api/v1/communities"));
        expect(
                200,
                Api.asOperator()
                        .body(Map.of("collections", List.of(COLLECTION)))
                        .put(path));
        expect(200, bob.request().post(path + "/members/join"));
        expect(
                201,
                bob.request()
                        .body(Map.of("collection", COLLECTION, "record", Map.of("text", "Leeks")))
                        .post(path + "/records"));
    }

    private void backbone() {
        expect(
                200,
                asUser().body(Map.of("displayName", "Änna 🌱", "metadata", Map.of("plot", 7)))
                        .put(SOCIAL + "/profiles/me"));
        expect(200, bob.request().put(SOCIAL + "/follows/" + names.get("user")));
        String post = expect(
                        201, asUser().body(Map.of("text", "First leeks are up")).post(SOCIAL + "/posts"))
                .getString("post.id");
        expect(
                201,
                bob.request().body(Map.of("text", "Mine too", "replyTo", post)).post(SOCIAL + "/posts"));
        expect(200, asUser().body(Map.of("showKarma", false)).put(SOCIAL + "/privacy"));
        expect(200, asUser().body(Map.of("showActivity", false)).put(SOCIAL + "/privacy/" + hiddenFrom.id()));
    }

    private void noteAnswers() {
        String hooks = "/api/v1/webhooks";
        note(
                "operator",
                null,
                "/api/v1/apps/" + app.id(),
                "",
                "/keys",
                "/grants",
                "/consent-requests",
                "/rate-limit",
                "/audit?limit=100");
        note("operator", null, "/api/v1/apps/" + names.get("revoked app"), "");
        note("app key", null, hooks, "", "/" + names.get("dead webhook") + "/deliveries/" + names.get("dead delivery"));
        note("app key", null, "/api/v1/events", "?limit=100");
        note("app key", "bob", names.get("community"), "", "/members", "/roles", "/records/" + COLLECTION);
        note("app key", "bob", SOCIAL, "/feed", "/profiles/me/following");
        note("session", null, "/users/me", "", "/grants");
        note("session", null, SOCIAL, "/profiles/me", "/profiles/me/posts", "/privacy", "/notifications");
    }

    private void note(String caller, String actingFor, String prefix, String... paths) {
        for (String path : paths) {
            JsonNode body = now.as(stack, caller, actingFor)
                    .get(prefix + path)
                    .then()
                    .statusCode(200)
                    .extract()
                    .as(JsonNode.class);
            now.answers().add(new Stored.Answer(caller, actingFor, prefix + path, body));
        }
    }

    private Api.App register(String name) {
        Api.App made = Api.registerApp(Map.of("name", name));
        names.put(name, made.id());
        names.put(name + " key", made.key());
        return made;
    }

    private String subscribe(Api.App partner, String name, String event, Map<String, ?> options) {
        var fields = new HashMap<String, Object>(options);
        fields.putAll(Map.of("url", receiver.url() + "/" + name, "events", List.of(event)));
        JsonPath made = expect(201, Api.withKey(partner.key()).body(fields).post("/api/v1/webhooks"));
        names.put(name + " webhook", made.getString("webhook.id"));
        names.put(name + " secret", made.getString("webhook.secret"));
        return made.getString("webhook.id");
    }

    private String awaitDelivery(String webhook, String status) {
        return await().until(
                        () -> Api.withKey(app.key())
                                .get("/api/v1/webhooks/{id}/deliveries?status={status}", webhook, status)
                                .jsonPath()
                                .getString("deliveries[0].deliveryId"),
                        Objects::nonNull);
    }

    private RequestSpecification asUser() {
        return now.as(stack, "session", null);
    }
}
