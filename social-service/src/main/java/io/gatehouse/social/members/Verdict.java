package io.gatehouse.social.members;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        name = "MemberVerdict",
        type = SchemaType.STRING,
        enumeration = {"approved", "rejected", "removed"})
public enum Verdict {
    APPROVED,
    REJECTED,
    REMOVED;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
