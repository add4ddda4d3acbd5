package io.gatehouse.social.members;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.MemberStatus;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A member of a community, or someone who has asked to become one and so has no role yet. */
public record Member(
        @Schema(description = "The user's UUID.") UserId userId,

        @Schema(description = "Their DID, which never changes.")
        String did,

        @Schema(description = "Their handle, which can change.")
        String handle,

        @Schema(description = "`pending` while their request to join waits, and then `active`.")
        MemberStatus status,

        @Schema(description = "The name of their role. Absent while the request waits.") @Nullable
        String role,

        @Schema(description = "When they became a member, or while they wait, when they asked.")
        Instant joinedAt,

        @Schema(description = "Whether their role has the rank of Admin, or a higher one.")
        boolean isAdmin) {}
