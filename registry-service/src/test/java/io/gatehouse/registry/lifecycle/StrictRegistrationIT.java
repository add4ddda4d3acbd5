package io.gatehouse.registry.lifecycle;

import static org.hamcrest.Matchers.is;

import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import io.restassured.response.ValidatableResponse;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

@QuarkusTest
@TestProfile(StrictRegistrationIT.Strict.class)
class StrictRegistrationIT {

    public static class Strict implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Map.of(
                    "gatehouse.registration.protocol-mode",
                    "off",
                    "gatehouse.registration.native-review",
                    "true",
                    "gatehouse.limits.apps-per-user",
                    "1");
        }
    }

    private final UUID user = UUID.randomUUID();

    @Test
    void onlyAnOperatorRegistersThroughTheProtocol() {
        Callers.guest()
                .body(Callers.protocolRegistration())
                .post("/protocol/apps/register")
                .then()
                .statusCode(403)
                .body("code", is("registration_closed"));
        Callers.operator()
                .body(Callers.protocolRegistration())
                .post("/protocol/apps/register")
                .then()
                .statusCode(201);
    }

    @Test
    void aUsersAppAwaitsReview() {
        register("first.example").statusCode(201).body("app.status", is("draft"));
    }

    @Test
    void aRevokedAppFreesItsPlaceAndCannotComeBackPastTheLimit() {
        String first = register("first.example").extract().path("app.appId");
        register("second.example").statusCode(409).body("code", is("too_many_apps"));

        Callers.user(user).delete("/api/v1/apps/{id}", first).then().statusCode(200);

        register("second.example").statusCode(201);
        Callers.user(user)
                .body("{}")
                .post("/api/v1/apps/{id}/reactivate", first)
                .then()
                .body("code", is("too_many_apps"));
    }

    private ValidatableResponse register(String domain) {
        return Callers.user(user)
                .body("{\"name\": \"Mine\", \"domain\": \"" + domain + "\"}")
                .post("/api/v1/apps/register")
                .then();
    }
}
