package io.gatehouse.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A body of the type {@code application/x-www-form-urlencoded}. */
public record Form(Map<String, List<String>> fields) {
    private static final int MOST_FIELDS = 1_000;

    /** One that cannot be read is refused with the given error code, since OAuth has a code of its own for that. */
    public static Form parse(String text, String errorCode) {
        // The decoder would drop the fields past its limit without a word.
        if (text.chars().filter(sign -> sign == '&').count() >= MOST_FIELDS) {
            throw ApiException.badRequest(errorCode, "The form has more than " + MOST_FIELDS + " fields.");
        }
        try {
            return new Form(new QueryStringDecoder(text, UTF_8, false, MOST_FIELDS, true).parameters());
        } catch (IllegalArgumentException malformed) {
            throw ApiException.badRequest(errorCode, "The form has a percent sign that starts no escape.");
        }
    }

    public @Nullable String first(String name) {
        List<String> values = fields.get(name);
        return values == null ? null : values.get(0);
    }

    /** A value may be a secret. */
    @Override
    public String toString() {
        return "Form" + fields.keySet();
    }
}
