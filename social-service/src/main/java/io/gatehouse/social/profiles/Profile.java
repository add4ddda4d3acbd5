package io.gatehouse.social.profiles;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Karma, badges and the counts are absent where the user hides them. */
@Schema(name = "SocialProfile")
public record Profile(
        UserId userId,
        String did,
        String handle,
        @Nullable String displayName,
        @Nullable String bio,
        @Nullable String avatar,
        ObjectNode metadata,
        @Nullable Long karma,
        @Nullable List<String> badges,
        @Nullable Long followerCount,
        @Nullable Long followingCount,
        Instant createdAt) {}
