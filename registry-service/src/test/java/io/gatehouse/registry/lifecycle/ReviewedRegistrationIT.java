package io.gatehouse.registry.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.is;

import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
@TestProfile(ReviewedRegistrationIT.UnderReview.class)
class ReviewedRegistrationIT {

    public static class UnderReview implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Map.of("gatehouse.registration.protocol-mode", "review");
        }
    }

    @Test
    void anAnonymousAppIsADraftUntilAnOperatorActivatesIt() {
        String id = Callers.guest()
                .body(Callers.protocolRegistration())
                .post("/protocol/apps/register")
                .then()
                .statusCode(201)
                .body("data.registration.status", is("draft"))
                .extract()
                .path("data.registration.appId");
        assertThat(listed()).doesNotContain(id);

        Callers.operator()
                .body("{\"status\": \"active\"}")
                .patch("/api/v1/admin/apps/{id}", id)
                .then()
                .statusCode(200);

        assertThat(listed()).contains(id);
    }

    @Test
    void theVisibilitySummaryIsForOperators() {
        Callers.guest().get("/protocol/visibility-summary").then().statusCode(401);
        Callers.operator().get("/protocol/visibility-summary").then().statusCode(200);
    }

    private static List<String> listed() {
        return Callers.guest().get("/protocol/apps").path("data.registration.appId");
    }
}
