package io.gatehouse.system.support;

import static io.restassured.RestAssured.given;

import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** JSON requests to the shared stack's first gateway. Add {@code .baseUri(url)} to send one elsewhere. */
public final class Api {

    public record App(String id, String key) {

        /** The audience of an event that only this app may see. */
        public String audience() {
            return "app:" + id;
        }
    }

    public record Webhook(String id, String secret) {}

    private Api() {}

    public static RequestSpecification anonymous() {
        return to(Stack.shared());
    }

    public static RequestSpecification anonymous(Stack stack) {
        return to(stack);
    }

    public static RequestSpecification asOperator() {
        return asOperator(Stack.shared());
    }

    public static RequestSpecification asOperator(Stack stack) {
        return to(stack).header("X-Operator-Key", stack.env("GATEHOUSE_OPERATOR_KEY"));
    }

    public static RequestSpecification withKey(String key) {
        return withKey(Stack.shared(), key);
    }

    public static RequestSpecification withKey(Stack stack, String key) {
        return to(stack).header("X-Api-Key", key);
    }

    /** A new app with the self-service rights, and a rate limit that polling will not reach. */
    public static App registerApp() {
        return registerApp(Map.of());
    }

    /** The same, with some fields of the registration given, such as {@code scopes}. */
    public static App registerApp(Map<String, ?> fields) {
        return registerApp(Stack.shared(), fields);
    }

    public static App registerApp(Stack stack, Map<String, ?> fields) {
        var registration = new HashMap<String, Object>(Map.of("name", "Test app", "domain", uniqueDomain()));
        registration.putAll(fields);
        JsonPath answer = created(asOperator(stack).body(registration), "/api/v1/apps/register");
        var app = new App(answer.getString("app.appId"), answer.getString("apiKey"));
        asOperator(stack)
                .body(Map.of("maxRequests", 100_000, "windowMs", 60_000))
                .put("/api/v1/apps/{id}/rate-limit", app.id())
                .then()
                .statusCode(200);
        return app;
    }

    public static Webhook subscribe(App app, Receiver receiver, String... events) {
        var subscription = Map.of("url", receiver.url(), "events", List.of(events));
        JsonPath answer = created(withKey(app.key()).body(subscription), "/api/v1/webhooks");
        return new Webhook(answer.getString("webhook.id"), answer.getString("webhook.secret"));
    }

    public static String uniqueDomain() {
        return "app-" + UUID.randomUUID() + ".example.com";
    }

    private static RequestSpecification to(Stack stack) {
        return given().baseUri(stack.url())
                .contentType(ContentType.JSON)
                .redirects()
                .follow(false);
    }

    private static JsonPath created(RequestSpecification request, String path) {
        return request.post(path).then().statusCode(201).extract().jsonPath();
    }
}
