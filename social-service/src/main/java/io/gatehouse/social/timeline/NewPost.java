package io.gatehouse.social.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.fields.AppMetadata;
import io.gatehouse.social.fields.MediaUrls;
import io.gatehouse.social.fields.Text;
import jakarta.validation.constraints.NotNull;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What a post says. It needs text, media or both. */
public record NewPost(
        @Nullable String text,
        @Nullable PostMedia media,
        @Nullable UUID replyTo,
        @Nullable ObjectNode metadata) {

    /** The type is the app's own word, such as {@code image} or {@code video/mp4}. */
    public record PostMedia(
            @NotNull String type,
            @NotNull String url,
            @Nullable String thumbnail) {
        PostMedia checked() {
            return new PostMedia(
                    Text.line("media.type", type, 100),
                    Text.line("media.url", MediaUrls.optional("media.url", url), Integer.MAX_VALUE),
                    MediaUrls.optional("media.thumbnail", thumbnail));
        }
    }

    public NewPost checked() {
        String words = Text.optional("text", text, 5000);
        if (words == null && media == null) {
            throw ApiException.invalid("text", "must not be blank in a post that has no media");
        }
        return new NewPost(words, media == null ? null : media.checked(), replyTo, AppMetadata.checked(metadata));
    }
}
