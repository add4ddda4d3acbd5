package io.gatehouse.social.timeline;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.fields.AppMetadata;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Something that a user did in an app. */
public record NewActivity(
        @Schema(description = "Your own word for it, such as `game.won`, in at most 100 characters.") @NotNull
        String type,

        @Schema(description = "What was done, in words for people. At most 500 characters.") @Nullable
        String description,

        @Schema(description = "Your own JSON object, of at most 8 KiB and 16 levels.") @Nullable
        ObjectNode metadata,

        @Schema(description = "Whether the user's followers get a notification. Default: false.")
        @JsonProperty("notify")
        @Nullable
        Boolean notifies,

        @Schema(description = "True is refused, because only a post can be anonymous.") @Nullable
        Boolean anonymous) {
    NewActivity checked() {
        if (Boolean.TRUE.equals(anonymous)) {
            throw ApiException.invalid("anonymous", "is only for posts. An activity always names its user");
        }
        return new NewActivity(
                Text.line("type", type, 100),
                Text.optional("description", description, 500),
                AppMetadata.checked(metadata),
                notifies,
                null);
    }
}
