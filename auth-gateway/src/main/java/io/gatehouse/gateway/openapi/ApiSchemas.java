package io.gatehouse.gateway.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The schemas of our own OpenAPI document. */
public final class ApiSchemas {
    private static final JsonNode BY_NAME = load();

    private ApiSchemas() {}

    public static JsonNode named(String name) {
        return BY_NAME.required(name);
    }

    /** Follows a reference, also one that is wrapped to allow a null. */
    public static JsonNode resolve(JsonNode schema) {
        String reference = (schema.has("anyOf") ? schema.at("/anyOf/0") : schema)
                .path("$ref")
                .asText();
        return reference.isEmpty() ? schema : named(reference.substring(reference.lastIndexOf('/') + 1));
    }

    public static boolean isOfType(JsonNode schema, String type) {
        JsonNode types = schema.path("type");
        return (types.isArray() ? types.path(0) : types).asText().equals(type);
    }

    public static boolean isNullable(JsonNode schema) {
        return schema.path("type").valueStream().anyMatch(type -> type.asText().equals("null"));
    }

    private static JsonNode load() {
        try {
            return new ObjectMapper()
                    .readTree(Resources.bytes("docs/openapi.json"))
                    .at("/components/schemas");
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
