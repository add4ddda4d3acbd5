package io.gatehouse.system.keys;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The steps that tests of keys have in common. */
public final class Keys {

    public record Named(String id, String key) {}

    private Keys() {}

    public static Response verify(String key) {
        return withKey(key).post("/api/v1/apps/verify");
    }

    /** The gateways take turns by the number. */
    public static Response verifyAt(int gateway, String key) {
        List<String> gateways = Stack.shared().gatewayUrls();
        return withKey(key).baseUri(gateways.get(gateway % gateways.size())).post("/api/v1/apps/verify");
    }

    public static void worksEverywhere(String key) {
        expect(200, verifyAt(0, key));
        expect(200, verifyAt(1, key));
    }

    /** The second gateway is asked first, because changes go through the first. */
    public static void refusedEverywhere(String key, String code) {
        refused(401, code, verifyAt(1, key));
        refused(401, code, verifyAt(0, key));
    }

    public static Named add(App app, Map<String, ?> terms) {
        var request = new HashMap<String, Object>(terms);
        request.putIfAbsent("name", "Another key");
        JsonPath answer = expect(201, asOperator().body(request).post("/api/v1/apps/{id}/keys", app.id()));
        return new Named(answer.getString("key.keyId"), answer.getString("apiKey"));
    }

    public static JsonPath listOf(App app) {
        return expect(200, asOperator().get("/api/v1/apps/{id}/keys", app.id()));
    }

    public static Response rotate(App app, String key, Map<String, ?> request) {
        return withKey(key).body(request).post("/api/v1/apps/{id}/rotate-key", app.id());
    }

    public static void limit(App app, int maxRequests, long windowMs) {
        expect(
                200,
                asOperator()
                        .body(Map.of("maxRequests", maxRequests, "windowMs", windowMs))
                        .put("/api/v1/apps/{id}/rate-limit", app.id()));
    }

    public static String jwtOf(App app) {
        return tokenFor(app, "").getString("access_token");
    }

    /** With no scope named, the JWT has all of the key's. */
    public static JsonPath tokenFor(App app, String scope) {
        return expect(
                200,
                anonymous()
                        .contentType(ContentType.URLENC)
                        .auth()
                        .preemptive()
                        .basic(app.id(), app.key())
                        .formParam("grant_type", "client_credentials")
                        .formParam("scope", scope)
                        .post("/oauth/token"));
    }

    public static Named add(App app, List<String> scopes, List<String> capabilities) {
        return add(app, Map.of("scopes", scopes, "capabilities", capabilities));
    }
}
