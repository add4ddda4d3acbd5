package io.gatehouse.registry.team;

import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Someone on an app's team, or invited to it.
 *
 * @param did absent for an owner who registered or claimed the app
 * @param invitedBy absent if an operator invited them, or nobody did
 * @param joinedAt absent until they accept
 */
public record Member(
        UserId userId,
        @Nullable String did,
        MemberRole role,
        @Nullable UserId invitedBy,
        @Nullable Instant invitationExpiresAt,
        @Nullable Instant joinedAt) {

    static Member founder(UserId user, Instant since) {
        return new Member(user, null, MemberRole.OWNER, null, null, since);
    }

    public boolean hasJoined() {
        return joinedAt != null;
    }

    boolean owns() {
        return hasJoined() && role == MemberRole.OWNER;
    }

    boolean hasLapsedAt(Instant now) {
        return invitationExpiresAt != null && !now.isBefore(invitationExpiresAt);
    }

    Member joining(Instant now) {
        return new Member(userId, did, role, invitedBy, null, now);
    }

    Member as(MemberRole newRole) {
        return new Member(userId, did, newRole, invitedBy, invitationExpiresAt, joinedAt);
    }
}
