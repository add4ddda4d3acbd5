package io.gatehouse.social.profiles;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "SocialProfile")
public record Profile(
        @Schema(description = "The user's UUID.") UserId userId,

        @Schema(description = "Their DID, which never changes.")
        String did,

        @Schema(description = "Their handle, which can change.")
        String handle,

        @Schema(description = "The name that they chose, if any.") @Nullable
        String displayName,

        @Schema(description = "What they say of themselves, if anything.") @Nullable
        String bio,

        @Schema(description = "The address of their picture, if any: `https://`, `ipfs://` or the path of an upload.")
        @Nullable
        String avatar,

        @Schema(description = "One JSON object for apps' own use, which all apps share.")
        ObjectNode metadata,

        @Schema(description = "Their karma from all apps, never below 0. Absent if they hide their karma.") @Nullable
        Long karma,

        @Schema(description = "The badges that they hold. Absent if they hide their karma.") @Nullable
        List<String> badges,

        @Schema(description = "How many follow them openly. Absent if they hide their followers.") @Nullable
        Long followerCount,

        @Schema(
                description =
                        "How many they follow, as far as the caller may see." + " Absent if they hide their followers.")
        @Nullable
        Long followingCount,

        @Schema(description = "When the profile was made, on its first use.")
        Instant createdAt) {}
