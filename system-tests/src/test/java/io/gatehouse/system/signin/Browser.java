package io.gatehouse.system.signin;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.http.Cookie;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A cookie jar for one site, which sends the CSRF token as the site's own scripts would. */
final class Browser {
    private final Map<String, String> cookies;
    private final String gateway;

    Browser() {
        this(Stack.shared().url());
    }

    Browser(String gateway) {
        this(gateway, new ConcurrentHashMap<>());
    }

    private Browser(String gateway, Map<String, String> cookies) {
        this.gateway = gateway;
        this.cookies = cookies;
    }

    /** The same browser, when the load balancer picks another replica. */
    Browser at(String otherGateway) {
        return new Browser(otherGateway, cookies);
    }

    /** Someone who has copied the cookies as they are now. */
    Browser copy() {
        return new Browser(gateway, new ConcurrentHashMap<>(cookies));
    }

    Map<String, String> cookies() {
        return cookies;
    }

    RequestSpecification request() {
        return withoutCsrfToken().header("x-csrf-token", cookies.getOrDefault("csrf-token", ""));
    }

    RequestSpecification withoutCsrfToken() {
        return given().baseUri(gateway)
                .contentType(ContentType.JSON)
                .cookies(Map.copyOf(cookies))
                .redirects()
                .follow(false)
                .filter((request, expected, chain) -> {
                    Response response = chain.next(request, expected);
                    response.detailedCookies().forEach(this::keep);
                    return response;
                });
    }

    Response login(String input) {
        return withoutCsrfToken().body(Map.of("input", input)).post("/login");
    }

    /** Returns the URL of the authorization page. */
    String start(String input) {
        Response answer = login(input);
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(200);
        return answer.path("redirectUrl");
    }

    /** Follows a link to the gateway's public URL. */
    Response visit(String url) {
        URI link = URI.create(url);
        return withoutCsrfToken().urlEncodingEnabled(false).get(link.getRawPath() + "?" + link.getRawQuery());
    }

    /** The answer of the callback. */
    Response attempt(String input, Account account) {
        return visit(account.approve(start(input)));
    }

    Browser signIn(Account account) {
        return signIn(account.did(), account);
    }

    Browser signIn(String input, Account account) {
        Response answer = attempt(input, account);
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(302);
        assertThat(cookies).containsKey("sid");
        return this;
    }

    Response me() {
        return request().get("/users/me");
    }

    private void keep(Cookie cookie) {
        if (cookie.getMaxAge() == 0) {
            cookies.remove(cookie.getName());
        } else {
            cookies.put(cookie.getName(), cookie.getValue());
        }
    }
}
