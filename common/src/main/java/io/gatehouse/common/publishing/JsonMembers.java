package io.gatehouse.common.publishing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.gatehouse.common.errors.ApiException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks JSON and cuts an object into its members without parsing their values, so that each keeps its exact text. */
public final class JsonMembers {

    private final int maxDepth;
    private final JsonFactory forValue;
    private final JsonFactory forObject;
    private final JsonFactory forBatch;

    public JsonMembers(int maxDepth) {
        this.maxDepth = maxDepth;
        this.forValue = factory(maxDepth);
        this.forObject = factory(maxDepth + 1);
        this.forBatch = factory(maxDepth + 3);
    }

    /** The JSON text of each member, by its name. */
    public Map<String, String> of(byte[] object, String what) {
        return of(forObject, object, what);
    }

    /** The same for a body that has such objects in a list. */
    public Map<String, String> ofBatch(byte[] body) {
        return of(forBatch, body, "The body");
    }

    /** The members of each object in a member that is a list of them. */
    public List<Map<String, String>> objects(@Nullable String member, String name, int most) {
        ApiException unfit = ApiException.invalid(name, "must be a list of 1 to " + most + " objects");
        if (member == null || !member.startsWith("[")) {
            throw unfit;
        }
        char[] json = member.toCharArray();
        try (JsonParser parser = forBatch.createParser(json)) {
            List<Map<String, String>> objects = new ArrayList<>();
            parser.nextToken();
            while (parser.nextToken() == JsonToken.START_OBJECT && objects.size() < most) {
                objects.add(membersAt(parser, json, name + "[" + objects.size() + "]"));
            }
            if (objects.isEmpty() || parser.currentToken() != JsonToken.END_ARRAY) {
                throw unfit;
            }
            return objects;
        } catch (IOException malformed) {
            throw explain(malformed, name);
        }
    }

    /** The text of one JSON value, without the white space around it. */
    String value(byte[] bytes, String what) {
        String json = decode(bytes, what);
        try (JsonParser parser = forValue.createParser(json)) {
            if (parser.nextToken() == null) {
                throw refusal(what + " is not valid JSON.");
            }
            parser.skipChildren();
            requireEnd(parser, what);
            return json.strip();
        } catch (IOException malformed) {
            throw explain(malformed, what);
        }
    }

    /** What a member says, if it is a string. Null if it is absent or null. */
    public @Nullable String text(@Nullable String member, String name) {

        List<String> texts = member != null && member.startsWith("[") ? null : texts(member, name);
        if (texts == null) {
            throw ApiException.invalid(name, "must be text");
        }
        return texts.isEmpty() ? null : texts.get(0);
    }

    /** The strings in a member that is one string or a list of them. */
    List<String> texts(@Nullable String member, String name) {
        List<String> texts = new ArrayList<>();
        if (member == null || member.equals("null")) {
            return texts;
        }
        // Nearly every one, which is so spared a parser of its own.
        if (member.startsWith("\"") && member.indexOf('\\') < 0) {
            return List.of(member.substring(1, member.length() - 1));
        }
        try (JsonParser parser = forValue.createParser(member)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.VALUE_STRING) {
                    texts.add(parser.getText());
                } else if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                    throw ApiException.invalid(name, "must be text");
                }
            }
            return texts;
        } catch (IOException malformed) {
            throw explain(malformed, name);
        }
    }

    private Map<String, String> of(JsonFactory factory, byte[] object, String what) {
        char[] json = decode(object, what).toCharArray();
        try (JsonParser parser = factory.createParser(json)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw refusal(what + " must be a JSON object.");
            }
            Map<String, String> members = membersAt(parser, json, what);
            requireEnd(parser, what);
            return members;
        } catch (IOException malformed) {
            throw explain(malformed, what);
        }
    }

    private static Map<String, String> membersAt(JsonParser parser, char[] json, String what) throws IOException {
        Map<String, String> members = new LinkedHashMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            if (members.put(parser.currentName(), nextValue(parser, json)) != null) {
                throw refusal(what + " repeats a key.");
            }
        }
        return members;
    }

    private static String nextValue(JsonParser parser, char[] json) throws IOException {
        JsonToken first = parser.nextToken();
        int start = (int) parser.currentTokenLocation().getCharOffset();
        if (!first.isStructStart() && first != JsonToken.VALUE_STRING) {
            return parser.getText();
        }
        parser.skipChildren().finishToken();
        return new String(json, start, (int) parser.currentLocation().getCharOffset() - start);
    }

    private static void requireEnd(JsonParser parser, String what) throws IOException {
        if (parser.nextToken() != null) {
            throw refusal(what + " has more after its JSON value.");
        }
    }

    /** Strictly, since a replaced byte would change the payload. */
    private static String decode(byte[] bytes, String what) {
        try {
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException notUtf8) {
            throw refusal(what + " is not UTF-8.");
        }
    }

    private ApiException explain(IOException fault, String what) {
        if (fault instanceof StreamConstraintsException) {
            return refusal(what + " nests deeper than the limit of " + maxDepth + " levels.");
        }
        String where = fault instanceof JsonProcessingException json && json.getLocation() != null
                ? " at line %d, column %d"
                        .formatted(
                                json.getLocation().getLineNr(),
                                json.getLocation().getColumnNr())
                : "";
        return refusal(what + " is not valid JSON" + where + ".");
    }

    private static ApiException refusal(String sentence) {
        return ApiException.badRequest("invalid_json", sentence);
    }

    /** Numbers and names are only passed over, so their length needs no limit of its own. */
    private static JsonFactory factory(int depth) {
        return new JsonFactoryBuilder()
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(depth)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .maxNameLength(Integer.MAX_VALUE)
                        .build())
                .build();
    }
}
