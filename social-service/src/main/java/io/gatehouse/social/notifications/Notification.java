package io.gatehouse.social.notifications;

import io.gatehouse.social.profiles.Person;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A notification, from any app. */
public record Notification(
        @Schema(description = "The id by which to mark it as read.")
        UUID id,

        @Schema(
                description =
                        "What happened: a new follower, a reply, a badge, a followed user's activity, upvotes, or an app's own message.")
        NotificationType type,

        @Schema(
                description =
                        "Who caused it. For a badge, upvotes or an app's message, the user who got it. For an anonymous reply, the placeholder.")
        Person actor,

        @Schema(description = "The app that it happened in. Absent if that was the actor's own session.") @Nullable
        String appId,

        @Schema(description = "That app's name, if it is known.") @Nullable
        String appName,

        @Schema(description = "The `id` of the reply, the activity or the upvoted post. Absent for the other types.")
        @Nullable
        UUID entryId,

        @Schema(description = "The badge's name, the activity's type or the app's text. Absent for the other types.")
        @Nullable
        String detail,

        @Schema(description = "How many upvotes it stands for. Absent for the other types.") @Nullable
        Long upvotes,

        @Schema(description = "Whether it has been marked as read, in any app.")
        boolean read,

        @Schema(description = "When the user was notified.") Instant createdAt) {}
