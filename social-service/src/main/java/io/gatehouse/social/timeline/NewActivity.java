package io.gatehouse.social.timeline;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.fields.AppMetadata;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.NotNull;
import org.jspecify.annotations.Nullable;

/**
 * Something that a user did in an app.
 *
 * @param type the app's own word for it, such as {@code game.won}
 * @param notifies whether their followers get a notification
 */
public record NewActivity(
        @NotNull String type,
        @Nullable String description,
        @Nullable ObjectNode metadata,
        @JsonProperty("notify") @Nullable Boolean notifies) {
    NewActivity checked() {
        return new NewActivity(
                Text.line("type", type, 100),
                Text.optional("description", description, 500),
                AppMetadata.checked(metadata),
                notifies);
    }
}
