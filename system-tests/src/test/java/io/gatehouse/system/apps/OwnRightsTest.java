package io.gatehouse.system.apps;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OwnRightsTest {

    private static final List<String> SCOPES = List.of("protocol.write", "resources.write");
    private static final List<String> CAPABILITIES = List.of("app.write", "profile.write");

    private final OwnedApp owned = OwnedApp.register(Map.of(
            "scopes",
            SCOPES,
            "capabilities",
            CAPABILITIES,
            "redirectUris",
            List.of("https://example.com/a", "https://example.com/b")));

    @Test
    void aKeyFollowsItsOwnersChangeAtOnceAndAGrantDoesNot() {
        Consents.grant(owned.app(), owned.owner());

        change("capabilities", "app.write", "profile.write", "post.write");

        assertThat(expect(200, Keys.verifyAt(1, owned.app().key())).getList("capabilities"))
                .contains("post.write");
        assertThat(expect(200, owned.owner().request().get(owned.path() + "/grants"))
                        .getList("grants[0].capabilities"))
                .isEqualTo(CAPABILITIES);
        expect(403, post());
        Consents.grant(owned.app(), owned.owner(), "post.write");
        expect(201, post());

        change("capabilities", "app.write");

        expect(403, post());
    }

    @Test
    void whatIsNotSelfServiceAwaitsAnOperator() {
        JsonPath asked = change("scopes", "protocol.write", "events.publish");
        change("capabilities", "reputation.write");

        assertThat(asked.getList("app.scopes")).containsExactly("protocol.write");
        assertThat(asked.getList("app.requestedScopes")).containsExactly("events.publish");
        assertThat(requesting()).containsExactly(owned.app().id());

        JsonPath given = review(Map.of("scopes", List.of("events.publish")));
        assertThat(given.getList("app.requestedScopes")).isEmpty();
        assertThat(given.getList("app.requestedCapabilities")).containsExactly("reputation.write");

        assertThat(review(Map.of("declineRequest", true)).getList("app.capabilities"))
                .isEmpty();
        assertThat(requesting()).isEmpty();
    }

    @Test
    void anAppThatIsReadAndWrittenBackKeepsItsRequestAndGainsNothing() {
        change("scopes", "protocol.write", "events.publish");
        Map<String, Object> read =
                change("capabilities", "app.write", "reputation.write").getMap("app");

        for (var caller : List.of(owned.owner().request(), asOperator())) {
            assertThat(expect(200, caller.body(read).put(owned.path())).<String, Object>getMap("app"))
                    .containsAllEntriesOf(Map.of(
                            "scopes", List.of("protocol.write"),
                            "capabilities", List.of("app.write"),
                            "requestedScopes", List.of("events.publish"),
                            "requestedCapabilities", List.of("reputation.write")));
        }

        expect(400, asOperator().body(Map.of("requestedScopes", List.of())).put(owned.path()));
        JsonPath withdrawn = change("requestedScopes");
        assertThat(withdrawn.getList("app.requestedScopes")).isEmpty();
        assertThat(withdrawn.getList("app.scopes")).containsExactly("protocol.write");
    }

    @Test
    void onlyAnOperatorGivesBackWhatAnOperatorTook() {
        review(Map.of("capabilities", List.of("app.write")));

        JsonPath asked = change("capabilities", "app.write", "profile.read", "post.read");

        assertThat(asked.getList("app.capabilities")).containsExactly("app.write", "post.read");
        assertThat(asked.getList("app.withheldCapabilities"))
                .containsExactlyInAnyOrder("profile.read", "profile.write");
        assertThat(asked.getList("app.requestedCapabilities")).containsExactly("profile.read");
        assertThat(review(Map.of("capabilities", CAPABILITIES)).getList("app.withheldCapabilities"))
                .containsExactly("post.read");
    }

    @Test
    void onlySomethingNewClearsTheReview() {
        review(Map.of("reviewed", true));
        assertThat(change("capabilities", "app.write", "profile.read").getBoolean("app.reviewed"))
                .isTrue();
        assertThat(change("scopes", "protocol.write", "events.publish").getBoolean("app.reviewed"))
                .isTrue();
        assertThat(change("redirectUris", "https://example.com/b").getBoolean("app.reviewed"))
                .isTrue();
        assertThat(change("redirectUris", "https://example.com/a").getBoolean("app.reviewed"))
                .isFalse();

        review(Map.of("reviewed", true));
        assertThat(change("capabilities", "app.write", "profile.write").getBoolean("app.reviewed"))
                .isFalse();
    }

    @Test
    void anUnknownRightChangesNothing() {
        Response answer = owned.owner()
                .request()
                .body(Map.of("name", "Other", "scopes", List.of("resources.wirte")))
                .put(owned.path());

        assertThat(refused(400, "invalid_request", answer)).contains("resources.wirte");
        assertThat(expect(200, owned.owner().request().get(owned.path())).getString("app.name"))
                .isEqualTo("Seed bank");
    }

    private Response post() {
        return withKey(owned.app().key())
                .header("X-Acting-User", owned.owner().did())
                .body(Map.of("text", "Hello"))
                .post("/api/v1/social/posts");
    }

    private JsonPath change(String field, String... values) {
        return expect(
                200,
                owned.owner().request().body(Map.of(field, List.of(values))).put(owned.path()));
    }

    private JsonPath review(Map<String, ?> decision) {
        return expect(
                200,
                asOperator()
                        .body(decision)
                        .patch("/api/v1/admin/apps/" + owned.app().id()));
    }

    private List<String> requesting() {
        return expect(
                        200,
                        asOperator()
                                .get("/api/v1/admin/apps?requesting=true&query="
                                        + owned.app().id()))
                .getList("apps.appId");
    }
}
