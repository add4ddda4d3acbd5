package io.gatehouse.system.consent;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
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
        String request = Api.withKey(app.key())
                .body(Map.of(
                        "scope",
                        "resources.write",
                        "subjectType",
                        "user",
                        "subjectId",
                        userId,
                        "capabilities",
                        List.of(capabilities)))
                .post("/api/v1/apps/{id}/consent-requests", app.id())
                .then()
                .statusCode(201)
                .extract()
                .path("consentRequest.requestId");
        asUser.post("/users/me/consent-requests/{id}/approve", request).then().statusCode(200);
    }
}
