package io.gatehouse.system.consent;

import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** An app acts for a user only with that user's consent. */
class ConsentTest {

    private static final SignedInUser ALICE = SignedInUser.newcomer();
    private static final SignedInUser BOB = SignedInUser.bob();

    private final App app = registerApp(Map.of("capabilities", List.of("app.write", "post.write", "profile.write")));

    @AutoClose
    private final Receiver notes = new Receiver(Stack.shared().port(70));

    @Test
    void theAppActsFromTheApprovalUntilTheWithdrawal() {
        JsonPath asked = expect(201, ask("post.write"));
        String request = asked.getString("consentRequest.requestId");
        assertThat(asked.getString("consentUrl")).isEqualTo(Stack.shared().url() + "/consent/" + request);
        assertThat(ALICE.request().get("/users/me/consent-requests").<List<String>>path("consentRequests.requestId"))
                .contains(request);
        refused(403, "missing_delegated_grant", actFor(ALICE, 0));

        String grant = approve(request);

        assertThat(List.of(actFor(ALICE, 1), actFor(ALICE, 0)))
                .extracting(Response::statusCode)
                .containsOnly(200);
        String pass = notes.awaitFirst().header("Authorization");
        assertThat(claimsOf(pass).getMap("$"))
                .containsAllEntriesOf(Map.of(
                        "sub",
                        ALICE.id(),
                        "did",
                        ALICE.did(),
                        "act",
                        Map.of("sub", app.id()),
                        "scope",
                        "resources.write",
                        "capabilities",
                        List.of("post.write")));
        refused(403, "missing_delegated_grant", actFor(BOB, 0));
        assertThat(ALICE.request().get("/users/me/grants").<List<String>>path("grants.grantId"))
                .contains(grant);
        assertThat(isActive(pass)).isTrue();

        expect(200, ALICE.request().delete("/users/me/grants/{id}", grant));

        refused(403, "missing_delegated_grant", actFor(ALICE, 1));
        refused(403, "missing_delegated_grant", actFor(ALICE, 0));
        assertThat(isActive(pass)).isFalse();
        assertThat(notes.requests()).hasSize(2);
        assertThat(Topics.await("apps", app.id(), "grant.revoked").json().getString("data.grantId"))
                .isEqualTo(grant);
    }

    @Test
    void nobodyButThatUserCanAnswerOrWithdraw() {
        String request = requestFor("post.write");

        expect(404, BOB.request().post("/users/me/consent-requests/{id}/approve", request));
        expect(404, BOB.request().post("/users/me/consent-requests/{id}/reject", request));
        expect(
                403,
                withKey(app.key()).cookies(ALICE.cookies()).post("/users/me/consent-requests/{id}/approve", request));
        String grant = approve(request);
        expect(404, BOB.request().delete("/users/me/grants/{id}", grant));

        assertThat(actFor(ALICE, 0).statusCode()).isEqualTo(200);
    }

    @Test
    void aGrantCoversOnlyWhatWasAsked() {
        approve(requestFor("post.read"));

        assertThat(refused(403, "missing_delegated_grant", actFor(ALICE, 0))).contains("post.write");

        approve(requestFor("post.write"));
        assertThat(actFor(ALICE, 0).statusCode()).isEqualTo(200);
        assertThat(withKey(app.key()).get("/api/v1/apps/{id}/grants", app.id()).<List<Object>>path("grants"))
                .hasSize(1);
    }

    @Test
    void aRequestShowsAllThatItAsksAndStaysWithinTheAppsRights() {
        assertThat(expect(201, ask()).getList("consentRequest.capabilities"))
                .containsExactly("app.write", "post.write", "profile.write");
        assertThat(refused(403, "missing_capabilities", ask("chat.read"))).contains("chat.read");
    }

    @Test
    void aRequestIsAnsweredOnce() {
        String request = requestFor("post.write");

        List<Response> answers =
                AtOnce.call(4, number -> ALICE.request().post("/users/me/consent-requests/{id}/reject", request));

        assertThat(answers).extracting(Response::statusCode).containsExactlyInAnyOrder(200, 409, 409, 409);
        expect(409, ALICE.request().post("/users/me/consent-requests/{id}/approve", request));
        refused(403, "missing_delegated_grant", actFor(ALICE, 0));
    }

    @Test
    void aRequestEndsAfterAWeekOrWithItsApp() {
        String old = requestFor("post.write");
        String recent = requestFor("profile.write");
        Database.sql(
                "UPDATE registry.consent_requests SET expires_at = expires_at - interval '7 days' WHERE request_id = ?",
                UUID.fromString(old));

        assertThat(expect(409, ALICE.request().post("/users/me/consent-requests/{id}/approve", old))
                        .getString("error"))
                .contains("expired");
        expect(200, asOperator().delete("/api/v1/apps/{id}", app.id()));
        assertThat(expect(409, ALICE.request().post("/users/me/consent-requests/{id}/approve", recent))
                        .getString("error"))
                .contains("cancelled");

        assertThat(asOperator()
                        .get("/api/v1/apps/{id}/usage", app.id())
                        .<Map<String, Integer>>path("consentRequestCounts"))
                .isEqualTo(Map.of("pending", 0, "approved", 0, "rejected", 0, "cancelled", 1, "expired", 1));
    }

    @Test
    void aSignedInUserActsOnlyForThemselves() {
        assertThat(ALICE.request()
                        .header("X-Acting-User", BOB.id())
                        .post("/api/v1/notes")
                        .statusCode())
                .isEqualTo(200);

        Receiver.Request received = notes.awaitFirst();
        assertThat(claimsOf(received.header("Authorization")).getMap("$"))
                .containsEntry("sub", ALICE.id())
                .doesNotContainKeys("act", "client_id");
        assertThat(received.headers().values().toString())
                .doesNotContain(ALICE.cookies().values());
    }

    private Response ask(String... capabilities) {
        var ask = Map.of(
                "scope",
                "resources.write",
                "capabilities",
                List.of(capabilities),
                "subjectType",
                "user",
                "subjectId",
                ALICE.did());
        return withKey(app.key()).body(ask).post("/api/v1/apps/{id}/consent-requests", app.id());
    }

    private String requestFor(String capability) {
        return expect(201, ask(capability)).getString("consentRequest.requestId");
    }

    private static String approve(String request) {
        return expect(200, ALICE.request().post("/users/me/consent-requests/{id}/approve", request))
                .getString("grant.grantId");
    }

    private Response actFor(SignedInUser user, int gateway) {
        return withKey(app.key())
                .baseUri(Stack.shared().gatewayUrls().get(gateway))
                .header("X-Acting-User", user.did())
                .post("/api/v1/notes");
    }

    private static boolean isActive(String bearer) {
        Response answer = asOperator()
                .contentType(ContentType.URLENC)
                .formParam("token", bearer.substring("Bearer ".length()))
                .post("/oauth/introspect");
        return expect(200, answer).getBoolean("active");
    }
}
