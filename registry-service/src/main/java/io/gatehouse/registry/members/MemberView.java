package io.gatehouse.registry.members;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.team.Member;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "AppMember")
public record MemberView(
        @Schema(description = "Their UUID. The audit log has it as `user:` and this.") @NotNull
        UserId userId,

        @Schema(description = "Their DID.") @Nullable String did,

        @Schema(description = "Their handle, as last seen. Absent if it cannot be looked up now.") @Nullable
        String handle,

        @Schema(
                description =
                        "Both manage keys and webhooks. Only an owner changes or ends the app, or changes its team.")
        @NotNull
        MemberRole role,

        @Schema(description = "Someone who is invited has no access until they accept.") @NotNull
        AppMemberStatus status,

        @Schema(description = "The owner who invited them. Absent if an operator did, or nobody.") @Nullable
        UserId invitedBy,

        @Schema(description = "When their invitation expires. Absent once they have accepted.") @Nullable
        Instant expiresAt,

        @Schema(description = "When they accepted, or the app was registered.") @Nullable
        Instant joinedAt) {

    public enum AppMemberStatus {
        @JsonProperty("invited")
        INVITED,
        @JsonProperty("active")
        ACTIVE
    }

    /** The gateway, which knows the users, adds the handle. */
    static MemberView of(Member member) {
        return new MemberView(
                member.userId(),
                member.did(),
                null,
                member.role(),
                member.hasJoined() ? AppMemberStatus.ACTIVE : AppMemberStatus.INVITED,
                member.invitedBy(),
                member.invitationExpiresAt(),
                member.joinedAt());
    }
}
