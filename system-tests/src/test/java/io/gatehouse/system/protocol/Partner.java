package io.gatehouse.system.protocol;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;

import io.gatehouse.system.support.Api.App;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A partner who comes through {@code /protocol}. */
public final class Partner {

    static final List<String> SCOPES = List.of("protocol.read", "protocol.write", "actions.invoke");
    static final List<String> CAPABILITIES = List.of("app.write", "intent.write", "chat.write");

    private Partner() {}

    public static String uniqueId() {
        return "partner." + UUID.randomUUID();
    }

    /** With only what is required, and the rights above. */
    public static Map<String, Object> request(String id) {
        return request(id, Map.of());
    }

    public static Map<String, Object> request(String id, Map<String, ?> more) {
        var matrix = Map.of("scopes", SCOPES, "capabilities", CAPABILITIES);
        var registration = new HashMap<String, Object>(Map.of("appId", id, "name", "Partner", "capabilities", matrix));
        registration.putAll(more);
        var manifest =
                Map.of("manifestId", id, "appId", id, "name", "Partner", "version", "1.0", "capabilities", matrix);
        return new HashMap<>(Map.of("registration", registration, "manifest", manifest));
    }

    static App register() {
        String id = uniqueId();
        return new App(id, expect(201, send(request(id))).getString("data.credentials.appToken"));
    }

    static Response send(Map<String, Object> request) {
        return anonymous().body(request).post("/protocol/apps/register");
    }

    /** For paths under {@code /protocol/apps/:appId}. */
    static RequestSpecification as(App app) {
        return anonymous().header("x-protocol-app-token", app.key()).basePath("/protocol/apps/" + app.id());
    }
}
