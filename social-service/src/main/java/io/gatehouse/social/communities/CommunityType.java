package io.gatehouse.social.communities;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        type = SchemaType.STRING,
        enumeration = {"open", "admin-approved", "private"})
public enum CommunityType {
    OPEN,
    ADMIN_APPROVED,
    PRIVATE;

    public static final String DESCRIPTION =
            "Anyone can join an `open` one. In an `admin-approved` one, they ask and wait."
                    + " A `private` one is unlisted and joined by invitation, but its repository is public all the same.";

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
