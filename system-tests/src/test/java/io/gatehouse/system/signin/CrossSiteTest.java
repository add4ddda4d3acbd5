package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.nullValue;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What another site's page could make a user's browser do. */
class CrossSiteTest {
    private static final String ELSEWHERE = "https://elsewhere.test";

    @Test
    void aChangeNeedsThisSessionsCsrfTokenInHeaderAndCookie() {
        Browser alice = SignedInUser.alice().browser();
        String bobsToken = SignedInUser.bob().browser().cookies().get("csrf-token");

        for (String route : List.of(
                "POST /logout", "DELETE /users/me/sessions", "POST /api/v1/apps/register", "PUT /api/v1/apps/a1")) {
            String[] parts = route.split(" ", 2);
            Browser planted = alice.copy();
            planted.cookies().put("csrf-token", bobsToken);
            Browser headerOnly = alice.copy();
            String token = headerOnly.cookies().remove("csrf-token");

            for (var forged : List.of(
                    alice.withoutCsrfToken(),
                    planted.request(),
                    headerOnly.withoutCsrfToken().header("x-csrf-token", token))) {
                assertRefused(forged.request(parts[0], parts[1]), 403, "invalid_csrf_token", "x-csrf-token");
            }
        }
        alice.me().then().statusCode(200);
    }

    @Test
    void aLostCsrfCookieComesBack() {
        Browser alice = SignedInUser.alice().browser();
        alice.cookies().remove("csrf-token");

        alice.me().then().statusCode(200);

        alice.request().post("/logout").then().statusCode(200);
    }

    @Test
    void aPageThatCannotReadTheCookieFindsTheTokenInAnAnswer() {
        Browser alice = SignedInUser.alice().browser();
        String token = alice.withoutCsrfToken().get("/users/me").header("x-csrf-token");

        alice.withoutCsrfToken()
                .header("x-csrf-token", token)
                .post("/logout")
                .then()
                .statusCode(200);
    }

    @Test
    void aRequestWithAKeyNeedsNoTokenAndItsCookiesCountForNothing() {
        Browser alice = SignedInUser.alice().browser();
        String key = Api.registerApp().key();

        alice.withoutCsrfToken()
                .header("X-Api-Key", key)
                .post("/api/v1/apps/verify")
                .then()
                .statusCode(200);
        alice.withoutCsrfToken()
                .header("X-Api-Key", key)
                .delete("/users/me/sessions")
                .then()
                .statusCode(401);
        alice.withoutCsrfToken()
                .header("X-Api-Key", "wrong")
                .get("/api/v1/apps")
                .then()
                .statusCode(401);
        alice.me().then().statusCode(200);
    }

    @ParameterizedTest
    @CsvSource({
        "Origin, " + ELSEWHERE,
        "Origin, null",
        "Referer, " + ELSEWHERE + "/page",
        "Sec-Fetch-Site, cross-site",
        "Sec-Fetch-Site, same-site"
    })
    void anotherSiteCannotSignAnyoneInOrOut(String header, String value) {
        Browser browser = new Browser();

        assertRefused(
                browser.request()
                        .header(header, value)
                        .body(Map.of("input", "bob.test"))
                        .post("/login"),
                403,
                "cross_site",
                "another site");
        assertRefused(
                browser.request().header(header, value).get("/api/auth/login?handle=bob.test"),
                403,
                "cross_site",
                "another site");
        assertRefused(
                browser.request().header(header, value).get("/api/auth/logout"), 403, "cross_site", "another site");
    }

    @Test
    void ourOwnPagesCan() {
        new Browser()
                .request()
                .header("Origin", Stack.shared().url())
                .body(Map.of("input", "bob.test"))
                .post("/login")
                .then()
                .statusCode(200);
    }

    @Test
    void aSignOutThatCameWithoutCookiesClearsNone() {
        new Browser()
                .request()
                .header("Origin", ELSEWHERE)
                .post("/logout")
                .then()
                .statusCode(200)
                .header("Set-Cookie", nullValue());
    }

    @ParameterizedTest
    @ValueSource(strings = {"//elsewhere.test", "/\\elsewhere.test", "/\t/elsewhere.test", ELSEWHERE})
    void redirectsStayLocal(String target) {
        Browser browser = new Browser();

        Response login = browser.request()
                .body(Map.of("input", "bob.test", "returnTo", target))
                .post("/login");
        assertRefused(login, 400, "invalid_request", "returnTo must be a path on this site");
        browser.request()
                .queryParam("redirect", target)
                .get("/api/auth/logout")
                .then()
                .statusCode(200)
                .header("Location", nullValue())
                .body("success", equalTo(true));
    }
}
