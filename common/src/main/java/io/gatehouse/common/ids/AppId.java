package io.gatehouse.common.ids;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** An app's id: the partner's choice under {@code /protocol}, else ours. */
@Schema(type = SchemaType.STRING, pattern = "^" + AppId.SYNTAX + "$", description = AppId.DESCRIPTION)
public record AppId(@JsonValue String value) {

    /** Each path parameter of this type gets it. One that is taken as text must name it. */
    public static final String DESCRIPTION = "An app's id, as its registration returned it.";

    static final String SYNTAX = "[a-zA-Z0-9][a-zA-Z0-9._-]{1,119}";

    private static final Pattern PATTERN = Pattern.compile(SYNTAX);

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public AppId {
        if (!isValid(value)) {
            throw new IllegalArgumentException(
                    "must be 2 to 120 letters, digits, dots, hyphens or underscores, starting with a letter or digit");
        }
    }

    public static AppId random() {
        return new AppId("app_" + Secret.randomHex(12));
    }

    public static boolean isValid(String text) {
        return PATTERN.matcher(text).matches();
    }

    /** For an id that came in a URL, where a malformed one is one that no app has. */
    public static AppId fromString(String text) {
        if (!isValid(text)) {
            throw notFound();
        }
        return new AppId(text);
    }

    /** The same answer for an absent app and for someone else's. */
    public static ApiException notFound() {
        return ApiException.notFound("app_not_found", "There is no such app.");
    }

    @Override
    public String toString() {
        return value;
    }
}
