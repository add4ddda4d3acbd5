package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.signin.TeamService.CREATE_RECORD;
import static io.gatehouse.system.signin.TeamService.MEMBERSHIP;
import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItem;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A team's service calls a user's PDS through the gateway. */
class XrpcTest {
    private static final String METHODS = "/internal/xrpc/com.atproto.repo.";

    private static TeamService service;
    private static SignedInUser user;
    private static String token;

    @BeforeAll
    static void signIn() {
        service = new TeamService();
        user = SignedInUser.newcomer();
        token = TeamService.tokenFor(user.browser());
    }

    @Test
    void aRecordIsWrittenWithDpopAndReadBack() {
        String uri =
                service.join(token, user.did()).then().statusCode(200).extract().path("uri");

        assertThat(uri).startsWith("at://" + user.did() + "/" + MEMBERSHIP + "/");
        service.actingFor(token)
                .queryParams("repo", user.did(), "collection", MEMBERSHIP)
                .get(METHODS + "listRecords")
                .then()
                .statusCode(200)
                .body("records.uri", hasItem(uri))
                .body("records.value.text", hasItem("Grüße 🌱"));
    }

    @Test
    void thePdsHoldsTheGatewayToItsScopeAndItsRefusalIsPassedOn() {
        service.actingFor(token)
                .body(TeamService.record(user.did(), "app.bsky.feed.post"))
                .post(CREATE_RECORD)
                .then()
                .statusCode(403)
                .body("error", equalTo("ScopeMissingError"));
    }

    @Test
    void onlyListedMethodsAndCollectionsAreCalled() {
        Map<String, Object> like = TeamService.record(user.did(), "app.bsky.feed.like");

        assertRefused(
                service.actingFor(token).body(like).post(CREATE_RECORD),
                403,
                "collection_not_listed",
                "app.bsky.feed.like");
        assertRefused(
                service.actingFor(token).body(Map.of("writes", List.of(like))).post(METHODS + "applyWrites"),
                403,
                "collection_not_listed",
                "app.bsky.feed.like");
        assertRefused(
                service.actingFor(token).post(METHODS + "deleteRecord"), 403, "method_not_listed", "deleteRecord");
        assertRefused(
                service.actingFor(token)
                        .body("{\"collection\": \"a.b.c\", \"collection\": \"" + MEMBERSHIP + "\"}")
                        .post(CREATE_RECORD),
                400,
                "invalid_json",
                "repeats the key 'collection'");
        assertRefused(service.actingFor(token).get("/internal/xrpc/nonsense"), 400, "invalid_request", "nsid");
        assertRefused(service.actingFor(token).put(CREATE_RECORD), 405, "method_not_allowed", "GET, HEAD, POST");
    }

    @Test
    void bothTokensAreNeededEachInItsPlace() {
        String internal = Stack.shared().internalUrl() + CREATE_RECORD;

        assertRefused(given().header("X-User-Token", token).post(internal), 401, "invalid_token", "Authorization");
        assertRefused(
                given().headers("Authorization", "Bearer " + token, "X-User-Token", token)
                        .post(internal),
                401,
                "invalid_token",
                "Authorization");
        assertRefused(service.join("", user.did()), 401, "invalid_user_token", "X-User-Token");
        assertRefused(service.join(service.ownToken, user.did()), 401, "invalid_user_token", "X-User-Token");
        service.actingFor(token)
                .baseUri(Stack.shared().url())
                .post(CREATE_RECORD)
                .then()
                .statusCode(404);
    }

    @Test
    void anAppsOwnTokenSpeaksForNoUser() {
        String appToken = TeamService.tokenFor(Api.withKey(Api.registerApp().key()), "/whichapp");

        assertRefused(service.join(appToken, user.did()), 401, "invalid_user_token", "X-User-Token");
    }

    @Test
    void anAppActsForTheUserUntilTheGrantIsWithdrawn() {
        Api.App app = Api.registerApp();
        String request = Api.withKey(app.key())
                .body(Map.of("scope", "actions.invoke", "subjectType", "user", "subjectId", user.id()))
                .post("/api/v1/apps/{id}/consent-requests", app.id())
                .then()
                .statusCode(201)
                .extract()
                .path("consentRequest.requestId");
        user.request()
                .post("/users/me/consent-requests/{id}/approve", request)
                .then()
                .statusCode(200);
        String delegated = TeamService.tokenFor(Api.withKey(app.key()).header("X-Acting-User", user.id()), "/whoami");
        service.join(delegated, user.did()).then().statusCode(200);

        String grant = user.request().get("/users/me/grants").path("grants[0].grantId");
        user.request().delete("/users/me/grants/{id}", grant).then().statusCode(200);

        assertRefused(service.join(delegated, user.did()), 401, "invalid_user_token", "revoked");
    }

    @Test
    void aRefusedTokenIsRefreshedAndAnOutageIs503() {
        try (MockServer server = new MockServer()) {
            String mockToken = TeamService.tokenFor(new Browser().signIn(server));
            String path = "/xrpc/com.atproto.repo.createRecord";
            server.overrides.put(
                    path,
                    request -> (server.issuer.refreshes.get() == 0
                                    ? Reply.status(401).withHeader("WWW-Authenticate", "DPoP error=\"invalid_token\"")
                                    : MockServer.json(200, Map.of("uri", "at://written")))
                            .withHeader("DPoP-Nonce", "of-the-pds"));

            service.join(mockToken, server.did()).then().statusCode(200).body("uri", equalTo("at://written"));
            assertThat(server.requestsTo(path))
                    .extracting(request -> request.header("Authorization"))
                    .hasSize(2)
                    .doesNotHaveDuplicates();

            server.answer(path, Reply.status(502));
            assertRefused(service.join(mockToken, server.did()), 503, "server_unavailable", "502");
        }
    }
}
