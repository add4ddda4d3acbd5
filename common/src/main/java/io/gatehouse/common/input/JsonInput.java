package io.gatehouse.common.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.gatehouse.common.api.ExtremeNumbers;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import java.io.IOException;
import java.util.Map;

/**
 * Holds JSON to {@link FieldNames} wherever its type is a record. Maps' keys and free-form objects keep their names.
 */
public final class JsonInput {

    private JsonInput() {}

    /** A missing node if there is no JSON at all. */
    public static JsonNode read(ObjectMapper mapper, byte[] body, Class<?> type, FieldNames names) {
        try (JsonParser parser = new ExtremeNumbers(mapper.createParser(body))) {
            JsonNode json = mapper.readTree(parser);
            return json == null ? MissingNode.getInstance() : checked(json, type, names);
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
    }

    /** Renames in place. The tree must have been read through {@link ExtremeNumbers}. */
    public static JsonNode checked(JsonNode json, Class<?> type, FieldNames names) {
        check(json, TypeFactory.defaultInstance().constructType(type), names);
        return json;
    }

    /** A value of the wrong type is left for the mapper to refuse. */
    private static void check(JsonNode json, JavaType type, FieldNames names) {
        if (type.isRecordType() && json instanceof ObjectNode object) {
            checkRecord(object, RecordFields.of(type.getRawClass()), names);
        } else if (type.isMapLikeType()) {
            json.forEachEntry((key, value) -> check(value, type.getContentType(), names.within(key)));
        } else if (type.isCollectionLikeType()) {
            json.forEach(item -> check(item, type.getContentType(), names));
        }
    }

    private static void checkRecord(ObjectNode object, Map<String, JavaType> fields, FieldNames names) {
        Map<String, JsonNode> values = names.read(object.properties(), fields.keySet());
        object.removeAll().setAll(values);
        values.forEach((field, value) -> {
            check(value, requireNonNull(fields.get(field)), names.within(field));
            if (ExtremeNumbers.occurIn(value)) {
                throw ApiException.invalid(names.pathOf(field), "holds a number that is too large or too long to keep");
            }
        });
    }
}
