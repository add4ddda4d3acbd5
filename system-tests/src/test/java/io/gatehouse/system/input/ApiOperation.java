package io.gatehouse.system.input;

import static io.gatehouse.system.support.Api.anonymous;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One operation of the served OpenAPI document, and the names that it takes. */
record ApiOperation(String method, String path, JsonNode description, JsonNode document) {

    /** A field of the body. The function puts an object where the field's own object stands. */
    record Field(String parent, String name, UnaryOperator<JsonObject> place) {}

    static List<ApiOperation> all() throws IOException {
        JsonNode document =
                new ObjectMapper().readTree(anonymous().get("/openapi.json").asByteArray());
        return document.get("paths")
                .propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .map(method -> new ApiOperation(
                                method.getKey().toUpperCase(Locale.ROOT), path.getKey(), method.getValue(), document)))
                .toList();
    }

    List<String> query() {
        return description
                .path("parameters")
                .valueStream()
                .filter(parameter -> parameter.path("in").asText().equals("query"))
                .map(parameter -> parameter.get("name").asText())
                .toList();
    }

    boolean takesBytes() {
        return description.at("/requestBody/content").has("application/octet-stream");
    }

    List<Field> fields() {
        return fieldsOf(description.at("/requestBody/content/application~1json/schema"), "", object -> object)
                .toList();
    }

    @Override
    public String toString() {
        return method + " " + path;
    }

    private Stream<Field> fieldsOf(JsonNode schema, String parent, UnaryOperator<JsonObject> place) {
        if (schema.has("$ref")) {
            return fieldsOf(document.at(schema.get("$ref").asText().substring(1)), parent, place);
        }
        Stream<Field> ofParts = Stream.of("allOf", "anyOf", "oneOf")
                .flatMap(keyword -> schema.path(keyword).valueStream())
                .flatMap(part -> fieldsOf(part, parent, place));
        Stream<Field> own = schema.path("properties").propertyStream().flatMap(property -> {
            String name = property.getKey();
            JsonNode items = property.getValue().get("items");
            return Stream.concat(
                    Stream.of(new Field(parent, name, place)),
                    fieldsOf(
                            items == null ? property.getValue() : items,
                            parent + name + ".",
                            inner -> place.apply(JsonObject.of(name, items == null ? inner : JsonArray.of(inner)))));
        });
        return Stream.concat(ofParts, own);
    }
}
