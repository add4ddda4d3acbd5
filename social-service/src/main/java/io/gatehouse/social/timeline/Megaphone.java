package io.gatehouse.social.timeline;

import io.gatehouse.common.ids.AppId;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A post that its author paid to put in their followers' feeds in some apps. */
public record Megaphone(
        @Schema(description = "The id by which to downvote it.")
        UUID id,

        @Schema(description = "The app in which it was used. Absent if that was the user's own session.") @Nullable
        String appId,

        @Schema(description = "The post that it puts in feeds again.")
        Post post,

        @Schema(description = "The ids of the apps in whose feeds it appears.")
        List<AppId> targetApps,

        @Schema(description = "When it was used, which is its place in feeds.")
        Instant createdAt) {}
