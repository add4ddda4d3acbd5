package io.gatehouse.system.openapi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Predicate;

/** The errors of the API, and the operations that can answer with each. */
enum Refusal {
    BAD_REQUEST(400, "BadRequest", "The input is wrong; the error says how", endpoint -> true),
    UNAUTHORIZED(401, "Unauthorized", "No valid credential came with the request", Refusal::takesCredentials),
    FORBIDDEN(
            403,
            "Forbidden",
            "The caller may not do this",
            endpoint -> takesCredentials(endpoint) || isSignIn(endpoint)),
    NOT_FOUND(404, "NotFound", "There is no such thing, or it is someone else's", Refusal::namesSomething),
    CONFLICT(
            409,
            "Conflict",
            "The present state does not allow this",
            endpoint -> endpoint.writes() && !isOAuth(endpoint)),
    TOO_LARGE(
            413,
            "TooLarge",
            "The body, or a part of it, is too large",
            endpoint -> endpoint.operation().has("requestBody")),
    KEY_REUSED(
            422,
            "IdempotencyKeyReused",
            "The Idempotency-Key was used for another request",
            Endpoint::takesIdempotencyKey),
    LIMITED(
            429,
            "TooManyRequests",
            "The rate limit is spent",
            endpoint -> takesCredentials(endpoint)
                    || isSignIn(endpoint)
                    || endpoint.path().startsWith("/api/v1/leaks")
                    || endpoint.path().equals("/api/v1/catalog")),
    BAD_GATEWAY(502, "BadGateway", "The service failed, and may have made the change", Refusal::isProxiedWrite),
    UNAVAILABLE(503, "Unavailable", "Something that the call needs is down", endpoint -> true),
    TIMEOUT(504, "GatewayTimeout", "The service was too slow, and may have made the change", Refusal::isProxiedWrite);

    private final int status;
    private final String title;
    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // The predicates hold no state.
    private final Predicate<Endpoint> applies;

    Refusal(int status, String title, String description, Predicate<Endpoint> applies) {
        this.status = status;
        this.title = title;
        this.description = description;
        this.applies = applies;
    }

    /** Adds them to the operation, and their definitions to {@code shared}. */
    static void addAll(Endpoint endpoint, ObjectNode shared) {
        ObjectNode responses = endpoint.operation().withObjectProperty("responses");
        String form = isOAuth(endpoint) ? "OAuth" : "";
        for (Refusal refusal : values()) {
            String status = String.valueOf(refusal.status);
            if (refusal.applies.test(endpoint) && !responses.path(status).has("content")) {
                responses.set(status, Trees.reference("responses", form + refusal.title));
                shared.set(form + refusal.title, refusal.response(form + "ErrorBody"));
            }
        }
        endpoint.operation().set("responses", Trees.sorted(responses));
    }

    private ObjectNode response(String schema) {
        ObjectNode response = Trees.object().put("description", description);
        if (this == LIMITED || this == UNAVAILABLE) {
            ObjectNode header = response.putObject("headers").putObject("Retry-After");
            header.put("description", "The seconds to wait.")
                    .putObject("schema")
                    .put("type", "integer");
        }
        response.putObject("content").putObject("application/json").set("schema", Trees.reference("schemas", schema));
        return response;
    }

    private static boolean takesCredentials(Endpoint endpoint) {
        return !endpoint.operation().path("security").isEmpty();
    }

    private static boolean namesSomething(Endpoint endpoint) {
        return !endpoint.placeholders().isEmpty()
                || endpoint.path().endsWith("/confirm")
                || (takesCredentials(endpoint) && endpoint.operation().has("parameters"));
    }

    private static boolean isProxiedWrite(Endpoint endpoint) {
        return endpoint.writes() && endpoint.path().matches("/api/v1/(social|communities).*|/protocol/.*/actions/.*");
    }

    private static boolean isSignIn(Endpoint endpoint) {
        return endpoint.path().matches(".*/(login|logout|callback|authorize)");
    }

    private static boolean isOAuth(Endpoint endpoint) {
        return endpoint.path().startsWith("/oauth/") && !isSignIn(endpoint);
    }
}
