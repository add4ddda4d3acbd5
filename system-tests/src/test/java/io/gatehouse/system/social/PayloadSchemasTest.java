package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.leaks.Leaks;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Causes each type of event that Gatehouse publishes, and holds what is stored for partners to the served catalog. */
class PayloadSchemasTest {
    /** Only a team's own services publish these. */
    private static final String NOT_OURS =
            "(intent|request|connection|chat|circle|agent)\\..*|notification.acknowledged";

    /** An erased event leaves a row with no data. */
    private static final String OURS_SINCE = """
            SELECT type, convert_from(data, 'UTF8') AS data FROM webhook.events
            WHERE position > ? AND data <> 'null' AND source LIKE 'urn:gatehouse:%' AND source ~ '(-service|-gateway)$'""";

    private final SchemaRegistry registry = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            builder -> builder.schemaRegistryConfig(
                    SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));

    @Test
    void realEventsFitTheirSchemasAndHaveNoFieldThatThoseLack() {
        Map<String, ObjectNode> schemas = Api.anonymous()
                .get("/api/v1/catalog")
                .as(JsonNode.class)
                .get("eventTypes")
                .valueStream()
                .filter(type -> !type.get("name").asText().matches(NOT_OURS))
                .collect(Collectors.toMap(type -> type.get("name").asText(), type -> (ObjectNode) type.get("schema")));
        Object start = Database.value("SELECT coalesce(max(position), 0) FROM webhook.events");

        SignedInUser user = SignedInUser.newcomer();
        changeName(user);
        useACommunity();
        useTheBackbone(user);
        useConsentAndKeys(user);
        useWebhooks();

        await().untilAsserted(() -> assertThat(Database.sql(OURS_SINCE, start))
                .extracting(event -> event.get("type"))
                .containsAll(schemas.keySet()));
        assertThat(Database.sql(OURS_SINCE, start)).allSatisfy(event -> {
            ObjectNode closed = schemas.get(event.get("type")).deepCopy().put("additionalProperties", false);
            assertThat(registry.getSchema(closed).validate((String) event.get("data"), InputFormat.JSON))
                    .as(event.toString())
                    .isEmpty();
        });
    }

    /** Signing in again finds that the stored handle is no longer the account's. */
    private static void changeName(SignedInUser user) {
        Database.sql("UPDATE gateway.users SET handle = ? WHERE did = ?", Api.uniqueDomain(), user.did());
        user.again();
    }

    private static void useACommunity() {
        var spaces = Map.of(Api.registerApp().id(), "room-7");
        Community community = Community.create("admin-approved")
                .updated(Map.of("collections", List.of(Community.POSTS), "spaces", spaces));
        community.join(ANNA);
        community.join(BEN);
        expect(200, OWNER.request().body(Map.of("memberDid", ANNA.did())).post(community.path("/members/approve")));
        expect(200, OWNER.request().body(Map.of("memberDid", BEN.did())).post(community.path("/members/reject")));
        var record = Map.of("collection", Community.POSTS, "rkey", "first", "record", Map.of("text", "Hello"));
        expect(201, ANNA.request().body(record).post(community.path("/records")));
        var edited = Map.of("collection", Community.POSTS, "rkey", "first", "record", Map.of("text", "Goodbye"));
        expect(200, ANNA.request().body(edited).put(community.path("/records")));
        expect(200, ANNA.request().delete(community.path("/records/" + Community.POSTS + "/first")));
        expect(200, ANNA.request().post(community.path("/members/leave")));
        community.updated(Map.of("type", "open")).with(ANNA);
        expect(200, community.assign(OWNER, ANNA, "Moderator"));
        expect(200, OWNER.request().delete(community.path("/members/" + ANNA.did())));
        expect(200, OWNER.request().delete(community.path("")));
    }

    private static void useTheBackbone(SignedInUser user) {
        Social.startAfresh(ANNA);
        try (var partner = new Partner().awardingKarma().grantedBy(user)) {
            Social.put(user.request(), "/profiles/me", Map.of("displayName", "Cleo", "bio", "Grows beans"));
            Social.follow(ANNA.request(), user);
            expect(200, ANNA.request().delete(Social.API + "/follows/" + user.id()));
            String post = Social.post(partner.as(user), "Hello");
            expect(200, Social.karma(partner.as(user), "me", 60, "welcome"));
            expect(200, partner.as(user).body(Map.of("badge", "pillar")).post(Social.API + "/profiles/me/badges"));
            var promotion = Map.of("postId", post, "targetApps", List.of(partner.id()));
            expect(201, partner.as(user).body(promotion).post(Social.API + "/megaphone"));
            expect(200, Social.upvote(ANNA.request(), post));
            expect(200, Social.karmaIn("beans", partner.as(user), "me", 1));
            expect(201, partner.as(user).body(Map.of("text", "Welcome")).post(Social.API + "/notifications"));
            Social.post(partner.as(user), Map.of("text", "Guess who", "replyTo", post, "anonymous", true));
            expect(200, partner.as(user).delete(Social.API + "/posts/" + Social.post(partner.as(user), "Oops")));
        }
    }

    private static void useConsentAndKeys(SignedInUser user) {
        Api.App app = Api.registerApp();
        String request = expect(201, Consents.ask(app, user.id(), "openid")).getString("consentRequest.requestId");
        expect(200, user.request().post("/users/me/consent-requests/{id}/reject", request));
        expect(200, user.request().delete("/users/me/grants/" + Consents.grantUnder("resources.read", app, user.id())));
        expect(200, Keys.rotate(app, app.key(), Map.of("graceSeconds", 60)));
        expect(200, Leaks.report(app.key()));
        expect(200, Api.asOperator().delete("/api/v1/apps/" + app.id()));
    }

    private static void useWebhooks() {
        Api.App app = Api.registerApp();
        try (var working = new Receiver();
                var gone = new Receiver().replying(Reply.status(410))) {
            String webhook = "/api/v1/webhooks/"
                    + Api.subscribe(app, working, "chat.created", "webhook.*").id();
            Api.subscribe(app, gone, "chat.created");
            expect(200, Api.withKey(app.key()).post(webhook + "/test"));
            Topics.publishEvent("chat.created", app.audience(), "{}");
            working.await(5);
            expect(200, Api.withKey(app.key()).delete(webhook));
        }
    }
}
