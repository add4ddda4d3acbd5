package io.gatehouse.social.profiles;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.fields.AppMetadata;
import io.gatehouse.social.fields.MediaUrls;
import io.gatehouse.social.fields.Text;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What is left out stays as it is. Empty text removes a field. */
public record ProfileUpdate(
        @Schema(description = "One line of at most 64 characters. Empty text removes it.") @Nullable
        String displayName,

        @Schema(description = "At most 1,000 characters. Empty text removes it.") @Nullable
        String bio,

        @Schema(description = "An `https://` or `ipfs://` address, or the `url` of an upload. Empty text removes it.")
        @Nullable
        String avatar,

        @Schema(description = "Replaces the whole object, which all apps share. At most 8 KiB and 16 levels.") @Nullable
        ObjectNode metadata) {

    /** With everything that is left out removed. */
    public ProfileUpdate whole() {
        return new ProfileUpdate(
                requireNonNullElse(displayName, ""),
                requireNonNullElse(bio, ""),
                requireNonNullElse(avatar, ""),
                requireNonNullElse(metadata, JsonNodeFactory.instance.objectNode()));
    }

    public ProfileUpdate checked() {
        return new ProfileUpdate(
                displayName == null ? null : requireNonNullElse(Text.optionalLine("displayName", displayName, 64), ""),
                bio == null ? null : requireNonNullElse(Text.optional("bio", bio, 1000), ""),
                avatar == null ? null : requireNonNullElse(MediaUrls.optional("avatar", avatar), ""),
                AppMetadata.checked(metadata));
    }
}
