package io.gatehouse.gateway.account.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.gatehouse.common.errors.ApiException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A redirect target that no browser can read as another site. */
record LocalPath(@JsonValue String value) {
    static final LocalPath HOME = new LocalPath("/");

    /** Browsers read a backslash as a slash and drop tabs and line breaks, so either could make {@code //host}. */
    private static final Pattern SYNTAX = Pattern.compile("/(?!/)[^\\\\\\p{Cntrl}]{0,2000}");

    private static final Pattern NEEDS_ESCAPE = Pattern.compile("[^!-~]+");

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    LocalPath {}

    static Optional<LocalPath> parse(@Nullable String text) {
        if (text == null || !SYNTAX.matcher(text).matches()) {
            return Optional.empty();
        }
        HexFormat escapes = HexFormat.of().withPrefix("%").withUpperCase();
        return Optional.of(new LocalPath(NEEDS_ESCAPE
                .matcher(text)
                .replaceAll(run -> escapes.formatHex(run.group().getBytes(UTF_8)))));
    }

    static LocalPath returnTo(@Nullable String text) {
        return text == null || text.isBlank()
                ? HOME
                : parse(text)
                        .orElseThrow(
                                () -> ApiException.invalid("returnTo", "must be a path on this site, such as /apps"));
    }
}
