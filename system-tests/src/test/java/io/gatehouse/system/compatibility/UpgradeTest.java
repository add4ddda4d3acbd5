package io.gatehouse.system.compatibility;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.LastingSession;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.OwnStack;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.webhooks.Signatures;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's services start on what a release stored, and all of it is used. The tests that change it come last. */
@ParameterizedClass(name = "from {0}")
@MethodSource("io.gatehouse.system.compatibility.ReleasedVersion#all")
@OwnStack
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
record UpgradeTest(ReleasedVersion release) {
    /** A key's last use is written some time after it, and a cursor moves on. */
    private static final Set<String> CHANGING = Set.of("lastUsedAt", "cursor", "exportedAt");

    private static final String SOCIAL_SOURCE = "urn:gatehouse:social-service";

    private static final int FIRST = 1;
    private static final int LAST = Integer.MAX_VALUE;

    @TempDir
    private static Path folder;

    private static Stack stack;
    private static Stored stored;
    private static Receiver receiver;
    private static LastingSession mockPds;

    @BeforeParameterizedClassInvocation
    static void restoreAndStart(ReleasedVersion release) throws Exception {
        var dump = new StackDump(release.data());
        stack = new Stack(folder.resolve(release.toString()));
        stored = dump.read("stored.json", Stored.class);
        receiver = new Receiver(StackDump.RECEIVER);
        mockPds = new LastingSession(StackDump.MOCK_PDS).resumed();

        dump.restoreFiles(stack);
        gatehouse("up --detach --stores-only --port " + StackDump.PORT);
        new Migrations(release.sources()).applyTo(stack.dataSource("gatehouse"));
        dump.restoreStores(stack);
        NarrowCredentials.addTo(stack, stored);
        gatehouse("down");
        gatehouse("up --detach --with-pds --settings system-tests/releases/stack.env --port " + StackDump.PORT);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        gatehouse("down");
        receiver.close();
        mockPds.close();
    }

    @Test
    @Order(FIRST)
    void everyReadStillHoldsAllThatItHeld() {
        assertThat(stored.answers()).isNotEmpty().allSatisfy(answer -> {
            Response now = stored.as(stack, answer.caller(), answer.actingFor()).get(answer.path());
            expect(200, now);
            assertThat(holds(now.as(JsonNode.class), answer.body()))
                    .as("%s was%n%s%nand is%n%s", answer.path(), answer.body(), now.asString())
                    .isTrue();
        });
    }

    @Test
    void liveKeysWorkWithTheirRightsAndDeadOnesStayDead() {
        expect(200, verify("app key"));
        assertThat(expect(200, verify("named key")).getList("scopes")).containsExactly("protocol.read");
        refused(401, "key_revoked", verify("revoked key"));
        refused(401, "key_rotated", verify("rotated key"));
        refused(401, "app_revoked", verify("revoked app key"));
    }

    @Test
    void aSessionGoesOnWithItsStoredTokens() {
        assertThat(expect(200, as("session", null).get("/users/me")).getString("id"))
                .isEqualTo(stored.get("user"));
        assertThat(mockPds.wasRefreshed()).isTrue();
    }

    @Test
    void grantsAndPrivacySwitchesStillDecideWhatAnAppSees() {
        String posts = "/api/v1/social/profiles/" + stored.get("user") + "/posts";

        assertThat(expect(200, as("app key", "bob").get(posts)).getList("posts.text"))
                .containsExactly("First leeks are up");
        assertThat(expect(200, as("app that the user hides from key", "bob").get(posts))
                        .getList("posts"))
                .isEmpty();
        expect(403, as("app whose grant was withdrawn key", "user").get(posts));
    }

    @Test
    void aPendingDeliveryArrivesSignedWithItsSecret() {
        assertThat(awaitSigned("pending", stored.get("pending delivery")).text())
                .contains(Seed.PAYLOAD);
    }

    @Test
    void aDeadLetterCanBeReplayed() {
        as("app key", null)
                .post(
                        "/api/v1/webhooks/{id}/deliveries/{delivery}/replay",
                        stored.get("dead webhook"),
                        stored.get("dead delivery"))
                .then()
                .statusCode(200);

        assertThat(awaitSigned("dead", stored.get("dead delivery")).text()).contains(Seed.PAYLOAD);
    }

    @Test
    void unreadRecordsAndTheOutboxAreDelivered() {
        assertThat(awaitSigned("unread", stored.get("unread event")).text()).contains(Seed.PAYLOAD);
        awaitSigned("outbox", "Renamed in the outbox");
    }

    @Test
    void aCommunityIsWrittenToWithItsStoredLogin() {
        expect(
                201,
                as("app key", "bob")
                        .body(Map.of("collection", Seed.COLLECTION, "record", Map.of("text", "After the upgrade")))
                        .post(stored.get("community") + "/records"));
    }

    @Test
    void aKeyOrAGrantThatOnlyReadsGoesOnWritingAndANewKeyDoesNot() {
        var reading = Map.of("name", "New", "scopes", List.of("resources.read"));
        String fresh = as("operator", null)
                .body(reading)
                .post("/api/v1/apps/{id}/keys", stored.get("app"))
                .path("apiKey");

        expect(201, postForBob(NarrowCredentials.READING_KEY));
        expect(201, postForBob(stored.get(NarrowCredentials.APP_WITH_READING_GRANT + " key")));
        expect(403, postForBob(fresh));
    }

    @Test
    void aNarrowKeyKeepsItsEventLog() {
        String event = as("operator", null)
                .body(Map.of("type", "post.created", "audience", "user:" + stored.get("bob"), "data", Map.of()))
                .post("/api/v1/events")
                .path("id");

        await().untilAsserted(() -> assertThat(Api.withKey(stack, NarrowCredentials.POLLING_KEY)
                        .get("/api/v1/events?limit=100")
                        .asString())
                .contains(event));
    }

    @Test
    void operatorsAreShownWhatIsExempt() {
        // The last is the release's own named key, whose one scope is protocol.read.
        assertThat(exempt("keys").getList("keys.name"))
                .containsExactlyInAnyOrder("reading", "polling", "polling", "Another key");
        assertThat(exempt("grants").getList("grants.appId"))
                .containsOnly(stored.get(NarrowCredentials.APP_WITH_READING_GRANT));
        assertThat(exempt("webhooks").getList("webhooks.webhookId")).contains(stored.get("dead webhook"));
    }

    @Test
    @Order(LAST)
    void aLeakEndsTheLineThatTheReleaseBeganAndPausesWhatItMayHaveMade() {
        String rotate = "/api/v1/apps/" + stored.get("app") + "/rotate-key";
        String webhook = "/api/v1/webhooks/" + stored.get("dead webhook");

        expect(
                200,
                Api.withKey(stack, NarrowCredentials.NEXT_POLLING_KEY)
                        .body(Map.of("compromised", true))
                        .post(rotate));
        refused(
                401,
                "key_revoked",
                Api.withKey(stack, NarrowCredentials.POLLING_KEY).post("/api/v1/apps/verify"));
        assertThat(as("operator", null).get(webhook).<Boolean>path("webhook.active"))
                .isTrue();

        expect(200, as("operator", null).body(Map.of("compromised", true)).post(rotate));
        assertThat(as("operator", null).get(webhook).<Boolean>path("webhook.active"))
                .isFalse();
    }

    @Test
    @Order(LAST - 1)
    void aSubjectErasesTheEventsThatTheReleaseStoredWithoutOne() {
        assertThat(releasedEventsNaming("bob")).isNotEmpty();

        expect(
                202,
                as("operator", null)
                        .body(Map.of("subject", stored.get("bob"), "source", SOCIAL_SOURCE))
                        .post("/api/v1/events/erasures"));

        await().until(() -> releasedEventsNaming("bob").isEmpty());
        assertThat(releasedEventsNaming("user")).isNotEmpty();
    }

    @Test
    void everyMetricKeepsItsLabels() {
        await().untilAsserted(() -> assertThat(Stored.seriesOf(stack)).containsAll(stored.series()));
    }

    @Test
    void theDemoPasses() {
        assertThat(gatehouse("demo")).contains("That is the main job.");
    }

    @Test
    @Order(LAST)
    void anExportOfThatReleaseCanBeImported() {
        expect(200, as("session", null).delete("/api/v1/social/profiles/me"));
        await().until(() -> releasedEventsNaming("user").isEmpty());
        expect(200, as("session", null).body(stored.export()).post("/api/v1/social/import"));

        JsonNode again = as("session", null).get("/api/v1/social/export").as(JsonNode.class);
        assertThat(List.of("/profile/displayName", "/profile/metadata", "/privacy", "/posts"))
                .allMatch(part -> holds(again.at(part), stored.export().requiredAt(part)));
    }

    /** Objects may have gained fields, and lists entries. */
    private static boolean holds(JsonNode now, JsonNode then) {
        if (then.isObject()) {
            return now.isObject()
                    && then.propertyStream()
                            .allMatch(field -> CHANGING.contains(field.getKey())
                                    || holds(now.path(field.getKey()), field.getValue()));
        }
        return then.isArray()
                ? now.isArray()
                        && then.valueStream()
                                .allMatch(entry -> now.valueStream().anyMatch(other -> holds(other, entry)))
                : then.equals(now);
    }

    /** The delivery to this webhook that has the mark as its id, or in its body. */
    private static Receiver.Request awaitSigned(String webhook, String mark) {
        Receiver.Request delivery = await(webhook)
                .until(
                        () -> receiver.requests().stream()
                                .filter(request -> request.uri().getPath().endsWith("/" + webhook))
                                .filter(request -> mark.equals(request.header("webhook-id"))
                                        || request.text().contains(mark))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
        Signatures.assertSigned(delivery, stored.get(webhook + " secret"));
        return delivery;
    }

    private static Response postForBob(String key) {
        return Api.withKey(stack, key)
                .header("X-Acting-User", stored.get("bob"))
                .body(Map.of("text", "Still here"))
                .post("/api/v1/social/posts");
    }

    private static List<?> releasedEventsNaming(String user) {
        return Database.sql(stack, """
                SELECT FROM webhook.events
                WHERE source = ? AND subject IS NULL AND strpos(convert_from(data, 'UTF8'), ?) > 0""", SOCIAL_SOURCE, stored.get(user));
    }

    private static JsonPath exempt(String kind) {
        return expect(200, as("operator", null).get("/api/v1/admin/exemptions/" + kind));
    }

    private static Response verify(String key) {
        return as(key, null).post("/api/v1/apps/verify");
    }

    private static RequestSpecification as(String caller, String actingFor) {
        return stored.as(stack, caller, actingFor);
    }

    private static String gatehouse(String arguments) {
        Shell.Result result = Shell.run(
                "./gatehouse " + arguments,
                Map.of("GATEHOUSE_DATA", stack.folder().toString()));
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }
}
