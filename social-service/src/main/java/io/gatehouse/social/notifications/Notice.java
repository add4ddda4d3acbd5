package io.gatehouse.social.notifications;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Something to tell users of.
 *
 * @param entry the actor's reply or activity
 * @param detail the badge, or the activity's type
 */
public record Notice(
        NotificationType type,
        UserId actor,
        @Nullable AppId app,
        @Nullable UUID entry,
        @Nullable String detail) {}
