package io.gatehouse.social.portability;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.gatehouse.common.api.ExtremeNumbers;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.input.JsonInput;
import java.io.CharConversionException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Reads an export one item at a time. Jackson finds the encoding, from a byte-order mark or from the zero bytes. */
final class ExportFile {
    /** The largest image, in base64 and UTF-16, with room to spare. It bounds the memory that any one item takes. */
    private static final int MAX_ITEM_BYTES = 3 * 1024 * 1024;

    private final ObjectReader reader;
    private final Meter input;
    private final JsonParser json;
    private final FieldNames names;
    private FieldNames inSection;

    private ExportFile(ObjectMapper mapper, InputStream content, FieldNames names) throws IOException {
        this.reader = mapper.reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        this.input = new Meter(content);
        this.json = new ExtremeNumbers(mapper.createParser(input));
        this.names = names;
        this.inSection = names;
    }

    interface Sections {
        /** Must consume the value, by {@link #value}, {@link #each} or {@link #skip}. */
        void read(String name, ExportFile file) throws IOException;
    }

    static void read(ObjectMapper mapper, InputStream content, FieldNames names, Sections sections) throws IOException {
        try {
            new ExportFile(mapper, content, names).readAll(sections);
        } catch (JsonProcessingException | CharConversionException broken) {
            throw explain(broken);
        }
    }

    <T> void value(String place, Class<T> type, Consumer<T> use) throws IOException {
        input.startItem();
        try {
            JsonNode item = reader.readTree(json);
            T value = reader.treeToValue(JsonInput.checked(item, type, inSection), type);
            if (value == null) {
                throw ApiException.invalid("body", "must not be null");
            }
            use.accept(value);
        } catch (JsonProcessingException | ApiException fault) {
            if (Failures.causes(fault)
                    .anyMatch(cause -> cause.getClass() == JsonEOFException.class
                            || cause.getClass() == JsonParseException.class)) {
                throw fault;
            }
            ApiException why = Failures.explain(fault);
            throw why.status() == 400
                    ? refusal("In " + place + ", " + why.sentence().replaceFirst("^body", "the value"))
                    : why;
        }
    }

    <T> void each(String section, Class<T> type, Consumer<T> use) throws IOException {
        if (!json.hasToken(JsonToken.START_ARRAY)) {
            throw refusal("Its " + section + " must be a list.");
        }
        for (int index = 0; json.nextToken() != JsonToken.END_ARRAY; index++) {
            value(section + "[" + index + "]", type, use);
        }
    }

    void skip() throws IOException {
        if (!json.hasToken(JsonToken.START_ARRAY)) {
            json.skipChildren();
            return;
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            input.startItem();
            json.skipChildren();
        }
    }

    static ApiException refusal(String cause) {
        return ApiException.badRequest(
                "invalid_export", "The file was not imported, and nothing has changed. " + cause);
    }

    private void readAll(Sections sections) throws IOException {
        if (json.nextToken() != JsonToken.START_OBJECT) {
            throw refusal("It must be a JSON object, as the export gave it.");
        }
        Set<String> seen = new HashSet<>();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String section =
                    names.match(json.currentName(), ExportFormat.SECTIONS).orElse(null);
            json.nextToken();
            if (section == null) {
                skip();
            } else if (seen.add(section)) {
                inSection = names.within(section);
                sections.read(section, this);
            } else {
                throw refusal("It has " + section + " twice, in different spellings.");
            }
        }
        if (json.nextToken() != null) {
            throw refusal("It goes on after the end of the export.");
        }
    }

    private static ApiException explain(IOException broken) {
        Throwable cause = Failures.causes(broken)
                .filter(StreamReadException.class::isInstance)
                .findFirst()
                .orElse(broken);
        String complaint = requireNonNullElse(cause.getMessage(), "");
        JsonLocation at = cause instanceof JsonProcessingException json ? json.getLocation() : null;
        String where = at == null ? "." : " at line %d, column %d.".formatted(at.getLineNr(), at.getColumnNr());
        if (complaint.startsWith("Unexpected end-of-input")) {
            return refusal("It breaks off" + where);
        }
        if (complaint.startsWith("Invalid UTF") || cause instanceof CharConversionException) {
            return refusal("It is not valid UTF-8 or UTF-16" + where);
        }
        return refusal((complaint.startsWith("Duplicate") ? "It repeats a key" : "It is not valid JSON") + where);
    }

    private static final class Meter extends FilterInputStream {
        private long used;

        Meter(InputStream content) {
            super(content);
        }

        void startItem() {
            used = 0;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (used > MAX_ITEM_BYTES) {
                throw ApiException.tooLarge("One item of the file", MAX_ITEM_BYTES);
            }
            int count = super.read(into, offset, length);
            used += count;
            return count;
        }
    }
}
