package io.gatehouse.system.consent;

import static io.gatehouse.system.support.Answers.expect;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;

/** Consent, for tests that are about something else. */
public final class Consents {
    private Consents() {}

    /** With no capability named, the user grants all that the app has. */
    public static void grant(Api.App app, SignedInUser user, String... capabilities) {
        grant(app, user.id(), user.request(), capabilities);
    }

    public static void grant(Api.App app, String userId, RequestSpecification asUser, String... capabilities) {
        String request = ask(app, userId, "resources.write", capabilities)
                .then()
                .statusCode(201)
                .extract()
                .path("consentRequest.requestId");
        asUser.post("/users/me/consent-requests/{id}/approve", request).then().statusCode(200);
    }

    public static Response ask(Api.App app, String userId, String scope, String... capabilities) {
        return Api.withKey(app.key())
                .body(Map.of(
                        "scope",
                        scope,
                        "subjectType",
                        "user",
                        "subjectId",
                        userId,
                        "capabilities",
                        List.of(capabilities)))
                .post("/api/v1/apps/{id}/consent-requests", app.id());
    }

    /** The operator approves. Gives the grant's id. */
    public static String grantUnder(String scope, Api.App app, String userId, String... capabilities) {
        String request = expect(201, ask(app, userId, scope, capabilities)).getString("consentRequest.requestId");
        return expect(200, Api.asOperator().post("/users/me/consent-requests/{id}/approve", request))
                .getString("grant.grantId");
    }
}
