package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.regex.Pattern;

/** What a record may hold: https://atproto.com/specs/data-model */
public final class DataModel {
    /** A PDS reads numbers as JavaScript does. */
    private static final BigDecimal LARGEST_INTEGER = BigDecimal.valueOf((1L << 53) - 1);

    /** Version 1 with SHA-256, of DAG-CBOR or of raw bytes. */
    private static final Pattern CID = Pattern.compile("baf[yk]rei[a-h][a-z2-7]{50}[aeimquy4]");

    private static final int DEEPEST = 200;

    private DataModel() {}

    /** Gives the value as a PDS will return it, so that what we keep is what its CID stands for. */
    public static ObjectNode checked(String field, ObjectNode value) {
        if (value.has("$type")
                && (!value.get("$type").isTextual()
                        || value.get("$type").asText().isEmpty())) {
            throw ApiException.invalid(field + ".$type", "must be text, and not empty");
        }
        if (value.has("$link")) {
            require(value.size() == 1 && isCid(value.get("$link").asText()), field, "must hold only $link, with a CID");
        } else if (value.has("$bytes")) {
            return bytes(field, value);
        } else if (value.path("$type").asText().equals("blob")) {
            require(isBlob(value), field, "must be a blob as its upload returned it: $type, ref, mimeType and size");
        }
        ObjectNode checked = value.objectNode();
        value.forEachEntry((name, member) -> {
            require(isUnicode(name) && !name.equals("__proto__"), field, "has a field whose name a PDS cannot keep");
            checked.set(name, any(field + "." + (name.length() > 40 ? "*" : name), member));
        });
        return checked;
    }

    /** Whether another client's record is shallow enough to be kept, and served inside our answers. */
    public static boolean isServable(JsonNode value) {
        return nestsWithin(value, DEEPEST);
    }

    private static boolean nestsWithin(JsonNode value, int levels) {
        return levels > 0 && value.valueStream().allMatch(child -> nestsWithin(child, levels - 1));
    }

    public static boolean isCid(String text) {
        return CID.matcher(text).matches();
    }

    public static boolean isBlob(JsonNode value) {
        return value.size() == 4
                && value.path("$type").asText().equals("blob")
                && value.at("/ref/$link").asText().startsWith("bafk")
                && isCid(value.at("/ref/$link").asText())
                && value.path("mimeType").isTextual()
                && value.path("size").isIntegralNumber()
                && value.path("size").asLong() >= 0;
    }

    private static JsonNode any(String field, JsonNode value) {
        if (value instanceof ObjectNode object) {
            return checked(field, object);
        }
        if (value instanceof ArrayNode items) {
            return items.arrayNode()
                    .addAll(items.valueStream().map(item -> any(field, item)).toList());
        }
        require(!value.isTextual() || isUnicode(value.asText()), field, "must not hold half a surrogate pair");
        return value.isNumber() ? integer(field, value.decimalValue()) : value;
    }

    private static JsonNode integer(String field, BigDecimal number) {
        require(
                number.abs().compareTo(LARGEST_INTEGER) <= 0
                        && number.stripTrailingZeros().scale() <= 0,
                field,
                "must be a whole number of at most 53 bits. Send any other number as text");
        long whole = number.longValue();
        // As a parser would have it, since nodes of different widths are never equal.
        return whole == (int) whole ? IntNode.valueOf((int) whole) : LongNode.valueOf(whole);
    }

    private static ObjectNode bytes(String field, ObjectNode value) {
        String complaint = "must hold only $bytes, in base64";
        require(value.size() == 1 && value.get("$bytes").isTextual(), field, complaint);
        try {
            byte[] bytes = Base64.getDecoder().decode(value.get("$bytes").asText());
            return value.objectNode()
                    .put("$bytes", Base64.getEncoder().withoutPadding().encodeToString(bytes));
        } catch (IllegalArgumentException notBase64) {
            throw ApiException.invalid(field, complaint);
        }
    }

    private static boolean isUnicode(String text) {
        return text.codePoints().noneMatch(point -> Character.getType(point) == Character.SURROGATE);
    }

    private static void require(boolean holds, String field, String complaint) {
        if (!holds) {
            throw ApiException.invalid(field, complaint);
        }
    }
}
