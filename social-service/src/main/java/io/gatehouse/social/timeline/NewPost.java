package io.gatehouse.social.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.fields.AppMetadata;
import io.gatehouse.social.fields.MediaUrls;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.NotNull;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a post says. It needs text, media or both. */
public record NewPost(
        @Schema(description = "At most 5,000 characters. A post needs this, `media` or both.") @Nullable
        String text,

        @Schema(description = "A picture, a film or the like to show with it.") @Nullable
        PostMedia media,

        @Schema(description = "The `id` of the post that this answers, which the caller must be able to see.") @Nullable
        UUID replyTo,

        @Schema(description = "Your own JSON object, of at most 8 KiB and 16 levels.") @Nullable
        ObjectNode metadata,

        @Schema(
                description =
                        "True keeps its author from every reader. An upload in it moves to an address of its own. Default: false.")
        @Nullable
        Boolean anonymous) {

    public NewPost(
            @Nullable String text, @Nullable PostMedia media, @Nullable UUID replyTo, @Nullable ObjectNode metadata) {
        this(text, media, replyTo, metadata, null);
    }

    public record PostMedia(
            @Schema(description = "The app's own word, such as `image` or `video/mp4`, in at most 100 characters.")
            @NotNull
            String type,

            @Schema(description = "An `https://` or `ipfs://` address, or the `url` of an upload.") @NotNull
            String url,

            @Schema(description = "The address of a small picture of it, of the same kinds as `url`.") @Nullable
            String thumbnail) {
        PostMedia checked() {
            return new PostMedia(
                    Text.line("media.type", type, 100),
                    Text.line("media.url", MediaUrls.optional("media.url", url), Integer.MAX_VALUE),
                    MediaUrls.optional("media.thumbnail", thumbnail));
        }
    }

    /** As it is stored. Whether it is anonymous is told by the table that it is in. */
    public NewPost checked() {
        String words = Text.optional("text", text, 5000);
        if (words == null && media == null) {
            throw ApiException.invalid("text", "must not be blank in a post that has no media");
        }
        return new NewPost(words, media == null ? null : media.checked(), replyTo, AppMetadata.checked(metadata));
    }
}
