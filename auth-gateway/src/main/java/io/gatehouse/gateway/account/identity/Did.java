package io.gatehouse.gateway.account.identity;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.gatehouse.common.ids.UserId;
import java.util.Optional;
import java.util.regex.Pattern;

/** The lasting, case-sensitive name of an account: https://atproto.com/specs/did */
public record Did(@JsonValue String value) implements Identifier {
    private static final int MAX_LENGTH = 2048;
    private static final Pattern SYNTAX = Pattern.compile("did:[a-z]+:[\\w.:%-]*[\\w.-]");

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Did {}

    public static Optional<Did> parse(String text) {
        return text.length() <= MAX_LENGTH && SYNTAX.matcher(text).matches()
                ? Optional.of(new Did(text))
                : Optional.empty();
    }

    public UserId userId() {
        return UserId.ofDid(value);
    }

    String method() {
        return value.split(":", 3)[1];
    }

    String methodSpecificId() {
        return value.split(":", 3)[2];
    }

    @Override
    public String toString() {
        return value;
    }
}
