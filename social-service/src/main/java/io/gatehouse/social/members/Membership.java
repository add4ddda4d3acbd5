package io.gatehouse.social.members;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.MemberStatus;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.roles.Role;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * All that is kept of one membership.
 *
 * @param role absent while the request to join waits
 * @param record the user's own; an owner whom an operator named has none until they join
 */
record Membership(
        String did,
        String handle,
        @Nullable Role role,
        Instant roleSince,
        Instant joinedAt,
        @Nullable RecordRef record) {

    static Membership waiting(Identity user, Instant now) {
        return new Membership(user.did(), user.handle(), null, now, now, null);
    }

    Membership as(Role next, Instant now) {
        return new Membership(did, handle, next, now, role == null ? now : joinedAt, record);
    }

    Membership provenBy(RecordRef written) {
        return new Membership(did, handle, role, roleSince, joinedAt, written);
    }

    boolean administers() {
        return role != null && role.administers();
    }

    boolean owns() {
        return role != null && role.owns();
    }

    Member view() {
        String name = role == null ? null : role.name();
        return new Member(UserId.ofDid(did), did, handle, MemberStatus.of(name), name, joinedAt);
    }
}
