package io.gatehouse.social.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What people type, in any script. Lengths count characters, not UTF-16 units. */
public final class Text {
    /** Line breaks and other controls, and the marks that reverse the text after them. */
    private static final Pattern BREAKS_A_LINE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202D\\u202E]");

    private static final Pattern INVISIBLE = Pattern.compile("[\\s\\p{Z}\\p{Cf}]*");

    private Text() {}

    public static String line(String field, @Nullable String typed, int maxLength) {
        String line = optionalLine(field, typed, maxLength);
        if (line == null) {
            throw ApiException.invalid(field, "must not be blank");
        }
        return line;
    }

    /** For a field of a record: a lexicon's {@code maxLength} counts the bytes of UTF-8. */
    public static void requireBytes(String field, @Nullable String text, int maxBytes) {
        if (text != null && text.strip().getBytes(UTF_8).length > maxBytes) {
            throw ApiException.invalid(field, "must have at most " + maxBytes + " bytes in UTF-8");
        }
    }

    /** Null if it is blank. */
    public static @Nullable String optionalLine(String field, @Nullable String typed, int maxLength) {
        String line = optional(field, typed, maxLength);
        if (line != null && BREAKS_A_LINE.matcher(line).find()) {
            throw ApiException.invalid(field, "must be one line, with no control characters");
        }
        return line;
    }

    /** Of any number of lines. Null if it is blank. */
    public static @Nullable String optional(String field, @Nullable String typed, int maxLength) {
        if (typed == null || INVISIBLE.matcher(typed).matches()) {
            return null;
        }
        String text = typed.strip();
        if (text.codePointCount(0, text.length()) > maxLength) {
            throw ApiException.invalid(field, "must have at most " + maxLength + " characters");
        }
        return text;
    }
}
