package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The portal gives nobody more than the API does. */
class AccessTest {
    private static Partner owner;
    private static SignedInUser stranger;
    private static String webhook;
    private static String key;

    @BeforeAll
    static void register() {
        owner = Partner.withApp(SignedInUser.newcomer(), "Seed bank");
        stranger = SignedInUser.newcomer();
        key = owner.page() + "/keys/"
                + owner.user().request().get(owner.api() + "/keys").path("keys[0].keyId");
        try (Receiver receiver = new Receiver()) {
            webhook = owner.page() + "/webhooks/"
                    + Api.subscribe(owner.app(), receiver, "member.joined").id();
        }
    }

    @Test
    void pagesAreTheOwnersAndCarryOneStrictPolicy() {
        for (String page : List.of(
                owner.page(),
                owner.page() + "/keys",
                owner.page() + "/failures",
                owner.page() + "/audit",
                owner.page() + "/settings",
                owner.page() + "/webhooks",
                webhook,
                webhook + "/edit")) {
            assertPage(owner.user().request().get(page), 200, "Seed bank");
            assertPage(stranger.request().get(page), 404, "There is no such app.");
            Response guest = Api.anonymous().get(page);
            assertThat(guest.statusCode()).isEqualTo(303);
            assertThat(guest.header("Location")).isEqualTo("/?returnTo=" + page.replace("/", "%2F"));
        }
    }

    @Test
    void actionsNeedTheOwnersSessionAndItsCsrfToken() {
        for (String action : List.of(
                owner.page() + "/settings",
                owner.page() + "/settings/revoke",
                owner.page() + "/keys",
                key + "/rotate",
                key + "/revoke",
                webhook + "/pause",
                webhook + "/test",
                webhook + "/rotate-secret",
                webhook + "/delete")) {
            assertThat(post(stranger.request(), action, "name=Mine").statusCode())
                    .as(action)
                    .isEqualTo(404);
            assertThat(post(Api.anonymous(), action, "name=Mine").statusCode())
                    .as(action)
                    .isEqualTo(401);
            assertThat(post(Api.anonymous().cookies(owner.user().cookies()), action, "name=Mine")
                            .<String>path("code"))
                    .as(action)
                    .isEqualTo("invalid_csrf_token");
        }
        assertThat(Partner.statusOf(owner.app().key())).isEqualTo(200);
    }

    @Test
    void theOperatorsPagesAndActionsAreNotTheOwners() {
        String review = "/portal/review/" + owner.app().id();
        for (String page : List.of("/portal/review", review, "/portal/queue")) {
            assertPage(owner.user().request().get(page), 403, "for operators");
        }
        for (String action : List.of("/approve", "/standing", "/rights", "/limit")) {
            assertThat(post(owner.user().request(), review + action, "status=active&maxRequests=9&windowMs=9")
                            .statusCode())
                    .as(action)
                    .isEqualTo(403);
        }
    }

    @Test
    void badInputIsRefusedByName() {
        Map.of(
                        "/portal/register",
                        "name=%00&domain=a.example.com",
                        owner.page() + "/settings",
                        "name=+",
                        owner.page() + "/keys",
                        "name=Key&lifetime=999999999999999",
                        key + "/rotate",
                        "graceSeconds=99999999999",
                        webhook,
                        "url=http://127.0.0.1/&events=*&maxPerSecond=1.5",
                        webhook + "/recover",
                        "within=soon")
                .forEach((action, form) -> {
                    Response answer = post(owner.user().request(), action, form);
                    assertThat(answer.statusCode()).as(form).isEqualTo(400);
                    assertThat(form).contains(answer.<String>path("details[0].field") + "=");
                });
        for (String form : List.of("name=%zz", "name=%zz&domain=x", "a=&".repeat(1_001))) {
            post(owner.user().request(), "/portal/register", form)
                    .then()
                    .statusCode(400)
                    .body("code", equalTo("invalid_form"));
        }
        post(owner.user().request(), "/portal/register", "domain=a.example.com&name=" + "a".repeat(20_000))
                .then()
                .statusCode(400)
                .body("details[0].field", equalTo("name"));
        assertPage(owner.user().request().get(webhook + "?period=year"), 400, "period must be one of");
        assertPage(owner.user().request().get("/portal/apps?cursor=x"), 400, "cursor must be");
        assertPage(owner.user().request().get("/consent/not-an-id"), 404, "could not find");
        assertPage(owner.user().request().get("/portal/nowhere"), 404, "could not find");
    }

    @Test
    void aSignInThatFailsIsExplainedToABrowser() {
        assertPage(Api.anonymous().get("/?error=access_denied"), 200, "the request was denied at your server");
        assertPage(
                Api.anonymous().header("Sec-Fetch-Dest", "document").get("/oauth/callback?state=x&code=x"),
                400,
                "That did not work");
    }

    @Test
    void anUnchangedAssetIsNotSentAgain() {
        Response first = Api.anonymous().get("/portal/assets/portal.css");
        assertThat(first.headers().getValues("Cache-Control")).containsExactly("no-cache");
        Api.anonymous()
                .header("If-None-Match", first.header("ETag"))
                .get("/portal/assets/portal.css")
                .then()
                .statusCode(304);
    }

    private static Response post(RequestSpecification request, String action, String form) {
        return request.contentType(ContentType.URLENC).body(form).post(action);
    }

    private static void assertPage(Response page, int status, String text) {
        assertThat(page.statusCode()).as(page.asString()).isEqualTo(status);
        assertThat(page.asString()).startsWith("<!doctype html>").contains(text);
        assertThat(page.headers().getValues("Content-Security-Policy"))
                .singleElement()
                .asString()
                .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        assertThat(page.header("Cache-Control")).isEqualTo("no-store");
    }
}
