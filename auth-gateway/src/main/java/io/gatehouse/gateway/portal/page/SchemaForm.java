package io.gatehouse.gateway.portal.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.gateway.openapi.ApiSchemas;
import io.vertx.core.MultiMap;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a form into the body of a request by that body's schema, so that a new field needs only its input. An input
 * is named as its field, with a dot for each level. One that is left empty becomes a null. A list that may be
 * null is typed, one item a line, and any other is ticked.
 */
public final class SchemaForm {
    private SchemaForm() {}

    public static JsonObject toJson(String schema, MultiMap form) {
        return read(ApiSchemas.named(schema), "", form);
    }

    private static JsonObject read(JsonNode schema, String prefix, MultiMap form) {
        JsonObject json = new JsonObject();
        schema.path("properties").forEachEntry((field, property) -> {
            String input = prefix + field;
            JsonNode type = ApiSchemas.resolve(property);
            if (ApiSchemas.isOfType(type, "array") && !ApiSchemas.isNullable(type)) {
                // Boxes that are not ticked send nothing.
                json.put(field, form.getAll(input));
            } else if (form.contains(input)) {
                json.put(field, valueOf(type, input, form.getAll(input)));
            } else if (form.names().stream().anyMatch(name -> name.startsWith(input + "."))) {
                JsonObject inner = read(type, input + ".", form);
                json.put(field, inner.getMap().values().stream().allMatch(Objects::isNull) ? null : inner);
            }
        });
        return json;
    }

    private static @Nullable Object valueOf(JsonNode type, String input, List<String> values) {
        if (ApiSchemas.isOfType(type, "boolean")) {
            // A box that is not ticked sends nothing, so it comes with a hidden input that says false.
            return values.contains("true");
        }
        String typed = values.get(0);
        if (ApiSchemas.isOfType(type, "array")) {
            return typed.isBlank() ? null : Forms.lines(typed);
        }
        return ApiSchemas.isOfType(type, "integer") ? Forms.number(input, typed) : Forms.text(typed);
    }
}
