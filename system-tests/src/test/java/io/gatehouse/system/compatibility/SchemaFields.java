package io.gatehouse.system.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Spells a JSON Schema out as the fields that it has at any depth, with their types and values. */
final class SchemaFields {
    private final JsonNode document;
    private final Set<String> fields = new TreeSet<>();
    private final Set<String> required = new TreeSet<>();
    private final Set<String> bounds = new TreeSet<>();
    private final Set<String> following = new HashSet<>();

    /** References are followed within the document. Every line starts with the name. */
    SchemaFields(JsonNode document, String name, JsonNode schema) {
        this.document = document;
        add(name, schema);
    }

    Stream<String> fields() {
        return fields.stream();
    }

    /** The fields that their object must have. */
    Stream<String> required() {
        return required.stream();
    }

    /** The kinds of bound that each field has, as requirements. Their values are openapi-diff's to compare. */
    Stream<String> bounds() {
        return bounds.stream();
    }

    private void add(String path, JsonNode schema) {
        if (schema.isMissingNode() || schema.isBoolean()) {
            return;
        }
        fields.add(path);
        follow(path, schema.path("$ref").asText());
        each(schema.path("type")).forEach(type -> fields.add(path + " may be of type " + type.asText()));
        Stream.concat(each(schema.path("enum")), each(schema.path("const")))
                .forEach(value -> fields.add(path + " may be " + value));
        Stream.of("allOf", "anyOf", "oneOf")
                .flatMap(word -> each(schema.path(word)))
                .forEach(part -> add(path, part));
        schema.path("properties").forEachEntry((name, property) -> add(path + "." + name, property));
        each(schema.path("required")).forEach(name -> required.add(path + "." + name.asText()));
        Stream.of("minLength", "minItems", "maxItems", "enum")
                .filter(schema::has)
                .forEach(bound -> bounds.add(Contract.requires(bound, path)));
        add(path + "[]", schema.path("items"));
        add(path + ".*", schema.path("additionalProperties"));
    }

    private void follow(String path, String reference) {
        if (!reference.isEmpty() && following.add(reference)) {
            add(path, document.requiredAt(reference.substring(1)));
            following.remove(reference);
        }
    }

    private static Stream<JsonNode> each(JsonNode oneOrMany) {
        return oneOrMany.isValueNode() ? Stream.of(oneOrMany) : oneOrMany.valueStream();
    }
}
