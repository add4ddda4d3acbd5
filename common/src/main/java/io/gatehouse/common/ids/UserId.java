package io.gatehouse.common.ids;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.impl.NameBasedGenerator;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A user's id: the UUIDv5 of their DID, so any service can derive it, even before their first sign-in. */
@Schema(type = SchemaType.STRING, description = "A user's UUID. On input, their DID is accepted too.")
public record UserId(UUID value) {

    private static final Pattern UUID_SYNTAX = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final Pattern DID_SYNTAX = Pattern.compile("(?=.{1,2048}$)did:[a-z]+:[\\w.:%-]*[\\w.-]");
    private static final NameBasedGenerator BY_DID = Generators.nameBasedGenerator(NameBasedGenerator.NAMESPACE_URL);

    public static UserId ofDid(String did) {
        return new UserId(BY_DID.generate(did));
    }

    /** Takes a UUID or a DID. */
    public static Optional<UserId> parse(String text) {
        String name = text.strip();
        if (UUID_SYNTAX.matcher(name).matches()) {
            return Optional.of(new UserId(UUID.fromString(name)));
        }
        return DID_SYNTAX.matcher(name).matches() ? Optional.of(ofDid(name)) : Optional.empty();
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static UserId of(String text) {
        return parse(text).orElseThrow(() -> new IllegalArgumentException("must be a UUID or a DID"));
    }

    public static @Nullable UserId ofNullable(@Nullable UUID value) {
        return value == null ? null : new UserId(value);
    }

    @JsonValue
    @Override
    public String toString() {
        return value.toString();
    }
}
