package io.gatehouse.registry.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import jakarta.inject.Singleton;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;
import org.jspecify.annotations.Nullable;

/** A partner's own JSON object on one of our records. It is stored as text, because jsonb refuses some JSON. */
@Converter(autoApply = true)
@Singleton
public class PartnerMetadata implements AttributeConverter<ObjectNode, String> {

    private static final int MAX_BYTES = 64 * 1024;

    private final Codec codec;

    PartnerMetadata(Codec codec) {
        this.codec = codec;
    }

    public static ObjectNode none() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ObjectNode checked(String field, @Nullable ObjectNode given) {
        if (given != null && given.toString().getBytes(UTF_8).length > MAX_BYTES) {
            throw ApiException.tooLarge(field, MAX_BYTES);
        }
        return given == null ? none() : given;
    }

    @Override
    public @Nullable String convertToDatabaseColumn(@Nullable ObjectNode json) {
        return json == null ? null : codec.text(json);
    }

    @Override
    public @Nullable ObjectNode convertToEntityAttribute(@Nullable String text) {
        return text == null ? null : codec.read(text, ObjectNode.class);
    }
}
