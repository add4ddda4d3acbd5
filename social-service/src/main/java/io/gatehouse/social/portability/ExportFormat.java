package io.gatehouse.social.portability;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.privacy.PrivacySwitches;
import io.gatehouse.social.timeline.NewPost;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What an export and an import agree on. */
final class ExportFormat {
    static final String NAME = "gatehouse-social";
    static final int VERSION = 2;

    /** An import passes over those after {@code mutes}. */
    static final List<String> SECTIONS = List.of(
            "format",
            "version",
            "profile",
            "privacy",
            "follows",
            "posts",
            "media",
            "anonymousPosts",
            "anonymousMedia",
            "blocks",
            "mutes",
            "activities",
            "megaphones",
            "karma",
            "reputation",
            "upvotes",
            "followers",
            "notifications");

    private ExportFormat() {}

    @SuppressWarnings("ArrayRecordComponent") // Jackson writes it as base64.
    record ImageData(@Nullable String id, @Nullable String type, byte @Nullable [] data) {}

    /** Its id is the one in the post's address. */
    @SuppressWarnings("ArrayRecordComponent") // Jackson writes it as base64.
    record AnonymousImageData(
            @Nullable String id,
            @Nullable UUID postId,
            @Nullable String type,
            byte @Nullable [] data) {}

    /** A {@link Block} as a file may have it. */
    record BlockData(
            @Nullable String did,
            @Nullable String handle,
            @Nullable Instant blockedAt) {}

    /** A {@link Privacy} as a file may have it. */
    record PrivacyData(
            @JsonProperty("default") @Nullable PrivacySwitches defaults,
            @Nullable Map<String, PrivacySwitches> apps) {}

    record MuteData(@Nullable AppId appId) {}

    /** A {@link Post} as a file may have it. */
    record PostData(
            @Nullable UUID id,
            @Nullable Boolean anonymous,
            @Nullable AppId appId,
            @Nullable String text,
            NewPost.@Nullable PostMedia media,
            @Nullable UUID replyTo,
            @Nullable ObjectNode metadata,
            @Nullable Instant createdAt) {}

    /** An {@link Edge} as a file may have it. */
    record FollowData(
            @Nullable UserId did,
            @JsonProperty("private") boolean secret,
            @Nullable Instant followedAt) {}
}
