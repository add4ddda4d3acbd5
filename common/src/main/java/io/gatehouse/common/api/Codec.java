package io.gatehouse.common.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.datatype.jsr310.deser.InstantDeserializer;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Instant;

/** JSON for what we wrote ourselves, such as a stored column, where a failure is a fault of ours. */
@Singleton
public class Codec {

    private final ObjectMapper mapper;

    Codec(ObjectMapper mapper) {
        // What was once accepted must open: an event's data in any form, inside envelopes that add levels to it.
        this.mapper = mapper.copy()
                .disable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                .registerModule(
                        new SimpleModule("any-time").addDeserializer(Instant.class, InstantDeserializer.INSTANT));
        this.mapper
                .getFactory()
                .setStreamReadConstraints(StreamReadConstraints.builder()
                        .maxNumberLength(Integer.MAX_VALUE)
                        .maxNameLength(Integer.MAX_VALUE)
                        .build());
    }

    public byte[] bytes(Object value) {
        try {
            return mapper.writeValueAsBytes(value);
        } catch (JsonProcessingException fault) {
            throw unusable(value.getClass(), fault);
        }
    }

    /** By way of bytes, which escapes every surrogate, so that the text can always be stored. */
    public String text(Object value) {
        return new String(bytes(value), UTF_8);
    }

    public <T> T read(byte[] json, Class<T> type) {
        try (JsonParser parser = new ExtremeNumbers(mapper.createParser(json))) {
            return mapper.readValue(parser, type);
        } catch (IOException fault) {
            throw unusable(type, fault);
        }
    }

    public <T> T read(String json, Class<T> type) {
        return read(json.getBytes(UTF_8), type);
    }

    public <T> T read(JsonNode json, Class<T> type) {
        return read(bytes(json), type);
    }

    public ObjectNode tree(Object value) {
        return mapper.valueToTree(value);
    }

    /** Without the cause, which would be taken for the caller's bad input, and which may quote a secret. */
    private static IllegalStateException unusable(Class<?> type, IOException fault) {
        return new IllegalStateException("Unusable JSON for %s: %s"
                .formatted(type.getName(), fault.getClass().getSimpleName()));
    }
}
