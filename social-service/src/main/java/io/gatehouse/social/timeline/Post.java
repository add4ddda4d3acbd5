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

        @Schema(description = "The user who posted it. Of an anonymous post, a placeholder that is the same for all.")
        Person author,

        @Schema(description = "True if it is anonymous, and otherwise absent.") @Nullable
        Boolean anonymous,

        @Schema(
                description =
                        "Of an anonymous post, its author's karma when they posted: `0+`, `10+`, `100+` or `1000+`."
                                + " It shows only where the post was made, and only if their karma did.")
        @Nullable
        String karmaBand,

        @Schema(description = "The app that it was made in. Absent if that was the user's own session.") @Nullable
        String appId,

        @Schema(description = "What it says. Absent if it has only media.") @Nullable
        String text,

        @Schema(description = "What it shows, if anything.") NewPost.@Nullable PostMedia media,

        @Schema(description = "The `id` of the post that it answers, if it is a reply.") @Nullable
        UUID replyTo,

        @Schema(description = "The app's own JSON object, if it gave one.") @Nullable
        ObjectNode metadata,

        @Schema(description = "How many users upvote it.") long upvotes,

        @Schema(description = "When it was posted. What it says never changes.")
        Instant createdAt) {}
