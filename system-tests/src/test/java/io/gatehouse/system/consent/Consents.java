package io.gatehouse.system.consent;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import java.util.List;
import java.util.Map;

/** Consent, for tests that are about something else. */
public final class Consents {
    private Consents() {}

    /** With no capability named, the user grants all that the app has. */
    public static void grant(Api.App app, SignedInUser user, String... capabilities) {
        String request = Api.withKey(app.key())
                .body(Map.of(
                        "scope",
                        "resources.write",
                        "subjectType",
                        "user",
                        "subjectId",
                        user.id(),
                        "capabilities",
                        List.of(capabilities)))
                .post("/api/v1/apps/{id}/consent-requests", app.id())
                .then()
                .statusCode(201)
                .extract()
                .path("consentRequest.requestId");
        user.request()
                .post("/users/me/consent-requests/{id}/approve", request)
                .then()
                .statusCode(200);
    }
}
