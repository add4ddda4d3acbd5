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

        @Schema(description = "What happened: a new follower, a reply, a badge, or a followed user's activity.")
        NotificationType type,

        @Schema(description = "Who caused it. For a badge, the user who got it.")
        Person actor,

        @Schema(description = "The app that it happened in. Absent if that was the actor's own session.") @Nullable
        String appId,

        @Schema(description = "The `id` of the reply or the activity. Absent for the other types.") @Nullable
        UUID entryId,

        @Schema(description = "The badge's name, or the activity's type. Absent for the other types.") @Nullable
        String detail,

        @Schema(description = "Whether it has been marked as read, in any app.")
        boolean read,

        @Schema(description = "When the user was notified.") Instant createdAt) {}
