package io.gatehouse.social.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.profiles.Person;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

public record Post(
        @Schema(description = "The id by which it is read, answered and deleted.")
        UUID id,

        @Schema(description = "The user who posted it.") Person author,

        @Schema(description = "The app that it was made in. Absent if that was the user's own session.") @Nullable
        String appId,

        @Schema(description = "What it says. Absent if it has only media.") @Nullable
        String text,

        @Schema(description = "What it shows, if anything.") NewPost.@Nullable PostMedia media,

        @Schema(description = "The `id` of the post that it answers, if it is a reply.") @Nullable
        UUID replyTo,

        @Schema(description = "The app's own JSON object, if it gave one.") @Nullable
        ObjectNode metadata,

        @Schema(description = "When it was posted. A post never changes.")
        Instant createdAt) {
    static Post of(UUID id, Person author, @Nullable String appId, NewPost content, Instant createdAt) {
        return new Post(
                id, author, appId, content.text(), content.media(), content.replyTo(), content.metadata(), createdAt);
    }
}
