package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.not;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OwnersTest {
    private static final String APPS = "/api/v1/apps";

    @Test
    void anOwnerUsesEveryRouteOfTheirAppAndToAnyoneElseItDoesNotExist() {
        SignedInUser owner = SignedInUser.newcomer();
        SignedInUser stranger = SignedInUser.bob();
        Response registered = register(owner.request());
        registered.then().statusCode(201).body("app.ownerUserId", equalTo(owner.id()));
        String appId = registered.path("app.appId");
        String app = APPS + "/" + appId;
        owner.request().get(APPS).then().body("apps.appId", contains(appId));
        stranger.request().get(APPS).then().body("apps.appId", not(hasItem(appId)));
        String keyId = owner.request()
                .body(Map.of("name", "Spare"))
                .post(app + "/keys")
                .path("key.keyId");

        for (String route : List.of(
                "GET " + app,
                "PUT " + app,
                "GET " + app + "/keys",
                "POST " + app + "/keys",
                "DELETE " + app + "/keys/" + keyId,
                "POST " + app + "/rotate-key",
                "GET " + app + "/rate-limit",
                "GET " + app + "/usage",
                "GET " + app + "/audit",
                "GET " + app + "/consent-requests",
                "GET " + app + "/grants",
                "GET /api/v1/webhooks?appId=" + appId,
                "POST " + app + "/revoke",
                "POST " + app + "/reactivate",
                "DELETE " + app)) {
            String[] parts = route.split(" ", 2);
            Map<String, String> body = Map.of("name", "Renamed");
            assertThat(stranger.request().body(body).request(parts[0], parts[1]).statusCode())
                    .as(route)
                    .isEqualTo(404);
            Response answer = owner.request().body(body).request(parts[0], parts[1]);
            assertThat(answer.statusCode())
                    .as("%s: %s", route, answer.asString())
                    .isBetween(200, 201);
        }
        owner.request().get(app).then().body("app.status", equalTo("revoked")).body("app.name", equalTo("Renamed"));
    }

    @Test
    void aListedDidIsAnOperatorAndNoOtherIs() {
        SignedInUser owner = SignedInUser.alice();
        String app = APPS + "/" + register(owner.request()).path("app.appId");
        Map<String, Integer> limit = Map.of("maxRequests", 5, "windowMs", 1000);

        assertRefused(owner.request().get("/api/v1/admin/apps"), 403, "forbidden", "operators");
        assertRefused(owner.request().body(limit).put(app + "/rate-limit"), 403, "forbidden", "operators");
        try (MockServer listed = new MockServer(Stack.shared().port(86))) {
            Browser operator = new Browser().signIn(listed);
            operator.request().get("/api/v1/admin/apps").then().statusCode(200);
            operator.request().body(limit).put(app + "/rate-limit").then().statusCode(200);
            operator.request().delete(app).then().statusCode(200);
        }
    }

    private static Response register(RequestSpecification request) {
        return request.body(Map.of("name", "Seed bank", "domain", Api.uniqueDomain()))
                .post(APPS + "/register");
    }
}
