package io.gatehouse.social.reputation;

import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One change of a user's karma. */
public record KarmaLine(
        @Schema(description = "Whose karma changed.") UserId userId,

        @Schema(description = "The app that it changed in. Absent if that was a user's own session.") @Nullable
        String appId,

        @Schema(description = "That app's name, if it is known.") @Nullable
        String appName,

        @Schema(description = "The change, as it was asked for. Karma stops at 0.")
        int delta,

        @Schema(description = "The balance after it.") long karma,

        @Schema(description = "The app's own words, or `upvote` or `megaphone`.")
        String reason,

        @Schema(description = "The topic that it counts for, if any.") @Nullable
        String topic,

        @Schema(description = "When it changed.") Instant createdAt) {}
