package io.gatehouse.system.portal;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.path.json.JsonPath;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A user and a new app of theirs, made through the API. */
record Partner(SignedInUser user, Api.App app) {
    static Partner withApp(SignedInUser user, String name) {
        JsonPath made = user.request()
                .body(Map.of("name", name, "domain", Api.uniqueDomain()))
                .post("/api/v1/apps/register")
                .then()
                .statusCode(201)
                .extract()
                .jsonPath();
        return new Partner(user, new Api.App(made.getString("app.appId"), made.getString("apiKey")));
    }

    static void publish(Api.App to, String data) {
        Api.asOperator()
                .body("{\"type\": \"member.joined\", \"audience\": \"%s\", \"data\": %s}"
                        .formatted(to.audience(), data))
                .post("/api/v1/events")
                .then()
                .statusCode(202);
    }

    /** Publishes more events than the shortest listed backlog has, whatever other tests left behind. Returns how many. */
    static int outgrowABacklog(Api.App app) {
        List<Integer> listed = Api.asOperator().get("/api/v1/admin/backlogs").path("backlogs.pending");
        int events = listed.size() < 50 ? 4 : Collections.min(listed) + 1;
        IntStream.range(0, events).forEach(event -> publish(app, "{}"));
        return events;
    }

    /** Returns the URL of the consent page. */
    static String askConsent(Api.App app, String did) {
        return Api.withKey(app.key())
                .body(Map.of(
                        "scope",
                        "resources.write",
                        "capabilities",
                        List.of("post.write"),
                        "subjectType",
                        "user",
                        "subjectId",
                        did))
                .post("/api/v1/apps/{id}/consent-requests", app.id())
                .then()
                .statusCode(201)
                .extract()
                .path("consentUrl");
    }

    static int statusOf(String key) {
        return Api.withKey(key).post("/api/v1/apps/verify").statusCode();
    }

    String page() {
        return "/portal/apps/" + app.id();
    }

    String api() {
        return "/api/v1/apps/" + app.id();
    }

    Tab tab() {
        return new Tab(user.cookies());
    }
}
