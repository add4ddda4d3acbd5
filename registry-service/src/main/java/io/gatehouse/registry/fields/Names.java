package io.gatehouse.registry.fields;

import io.gatehouse.common.errors.ApiException;
import java.util.regex.Pattern;

/** The name of an app, in any script. */
public final class Names {

    private static final int MAX_LENGTH = 120;

    /** Line breaks and other controls, and the marks that reverse the text after them. */
    private static final Pattern DECEPTIVE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202D\\u202E]");

    private Names() {}

    public static String clean(String field, String typed) {
        String name = typed.strip();
        if (name.codePoints()
                .allMatch(point -> Character.isSpaceChar(point) || Character.getType(point) == Character.FORMAT)) {
            throw ApiException.invalid(field, "must not be blank");
        }
        if (name.length() > MAX_LENGTH) {
            throw ApiException.invalid(field, "must have at most " + MAX_LENGTH + " characters");
        }
        if (DECEPTIVE.matcher(name).find()) {
            throw ApiException.invalid(field, "must be one line, with no control characters");
        }
        return name;
    }
}
