package io.gatehouse.social.notifications;

import io.gatehouse.social.profiles.Person;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A notification, from any app.
 *
 * @param entryId the reply or the activity
 * @param detail the badge, or the activity's type
 */
public record Notification(
        UUID id,
        NotificationType type,
        Person actor,
        @Nullable String appId,
        @Nullable UUID entryId,
        @Nullable String detail,
        boolean read,
        Instant createdAt) {}
