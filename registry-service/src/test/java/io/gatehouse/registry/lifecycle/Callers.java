package io.gatehouse.registry.lifecycle;

import static io.restassured.RestAssured.given;

import io.gatehouse.testing.LocalStack;
import io.restassured.http.ContentType;
import io.restassured.specification.RequestSpecification;
import java.util.Map;
import java.util.UUID;

/** Requests as the gateway would forward them, with a JWT from the stack's token-service. */
final class Callers {

    private static final Map<String, String> GATEWAY =
            new LocalStack(LocalStack.configuredFolder()).settingsForAnother("auth-gateway");

    private Callers() {}

    static RequestSpecification guest() {
        return as("\"role\": \"guest\"");
    }

    static RequestSpecification operator() {
        return as("\"role\": \"operator\"");
    }

    static RequestSpecification user(UUID id) {
        return as("\"role\": \"user\", \"user\": \"" + id + "\"");
    }

    static String protocolRegistration() {
        return """
                {"registration": {"appId": "%1$s", "name": "Partner", "status": "active"},
                 "manifest": {"manifestId": "%1$s", "appId": "%1$s", "name": "Partner", "version": "1"}}
                """.formatted("partner." + UUID.randomUUID());
    }

    private static RequestSpecification as(String subject) {
        String jwt = given().auth()
                .preemptive()
                .basic("auth-gateway", GATEWAY.get("GATEHOUSE_GATEWAY_CLIENT_SECRET"))
                .formParam("grant_type", "urn:ietf:params:oauth:grant-type:token-exchange")
                .formParam("subject_token", "{\"purpose\": \"CORE\", " + subject + "}")
                .post(GATEWAY.get("GATEHOUSE_TOKEN_URLS").split(",", -1)[0] + "/oauth/token")
                .then()
                .statusCode(200)
                .extract()
                .path("access_token");
        return given().auth().oauth2(jwt).contentType(ContentType.JSON);
    }
}
