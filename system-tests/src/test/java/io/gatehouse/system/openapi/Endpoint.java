package io.gatehouse.system.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One operation, and where it is served. */
record Endpoint(String method, String path, ObjectNode operation) {

    private static final Pattern PLACEHOLDER = Pattern.compile("(?<=\\{)[^}]*");

    static List<Endpoint> allIn(JsonNode document) {
        return document.path("paths")
                .propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .map(method ->
                                new Endpoint(method.getKey().toUpperCase(Locale.ROOT), path.getKey(), (ObjectNode)
                                        method.getValue())))
                .toList();
    }

    /** The same for two templates that differ only in what they call their placeholders. */
    static String shapeOf(String route) {
        return PLACEHOLDER.matcher(route).replaceAll("");
    }

    String shape() {
        return shapeOf(method + " " + path);
    }

    String id() {
        return operation.path("operationId").asText();
    }

    boolean writes() {
        return !method.equals("GET");
    }

    /** The writes that the gateway answers itself change nothing more when they are repeated. */
    boolean takesIdempotencyKey() {
        return writes() && path.matches("/(api/v1/(?!apps/verify|leaks)|users/me/(?!sessions)).*");
    }

    List<String> placeholders() {
        return PLACEHOLDER.matcher(path).results().map(MatchResult::group).toList();
    }

    /** At a path of the same shape, with the parameters renamed to suit. */
    Endpoint movedTo(String otherPath) {
        var moved = new Endpoint(method, otherPath, operation);
        for (JsonNode parameter : operation.path("parameters")) {
            if (parameter.path("in").asText().equals("path")) {
                int position = placeholders().indexOf(parameter.get("name").asText());
                ((ObjectNode) parameter).put("name", moved.placeholders().get(position));
            }
        }
        return moved;
    }
}
