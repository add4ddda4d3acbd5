package io.gatehouse.social.timeline;

import com.fasterxml.jackson.annotation.JsonValue;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        type = SchemaType.STRING,
        enumeration = {"post", "activity", "megaphone"})
public enum EntryKind {
    POST,
    ACTIVITY,
    MEGAPHONE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    public ApiException notFound() {
        return switch (this) {
            case POST -> ApiException.notFound("post_not_found", "There is no such post.");
            case ACTIVITY -> ApiException.notFound("activity_not_found", "There is no such activity.");
            case MEGAPHONE -> ApiException.notFound("megaphone_not_found", "There is no such megaphone.");
        };
    }

    /** A malformed id is one that no entry has. */
    public UUID idIn(String text) {
        return Sql.idOf(text).orElseThrow(this::notFound);
    }
}
