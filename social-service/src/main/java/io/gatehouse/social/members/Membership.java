package io.gatehouse.social.members;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.MemberStatus;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.roles.Role;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * All that is kept of one membership.
 *
 * @param role absent while the request to join waits
 * @param record the user's own; an owner whom an operator named has none until they join
 * @param requestedBy the app through which they asked to join
 */
record Membership(
        String did,
        String handle,
        @Nullable Role role,
        Instant roleSince,
        Instant joinedAt,
        @Nullable RecordRef record,
        @Nullable String requestedBy,
        AccountStatus account) {

    static Membership waiting(String did, String handle, @Nullable AppId app, Instant now) {
        return new Membership(
                did, handle, null, now, now, null, app == null ? null : app.value(), AccountStatus.ACTIVE);
    }

    Membership as(Role next, Instant now) {
        return new Membership(did, handle, next, now, role == null ? now : joinedAt, record, requestedBy, account);
    }

    Membership provenBy(@Nullable RecordRef written) {
        return new Membership(did, handle, role, roleSince, joinedAt, written, requestedBy, account);
    }

    Membership whoseAccountIs(AccountStatus status) {
        return new Membership(did, handle, role, roleSince, joinedAt, record, requestedBy, status);
    }

    /** Whether the claim and the proof have both been there, so that the loss of either ends it. */
    boolean isOnRecord() {
        return role != null && record != null;
    }

    boolean administers() {
        return role != null && role.administers();
    }

    boolean owns() {
        return role != null && role.owns();
    }

    Member view() {
        String name = role == null ? null : role.name();
        return new Member(UserId.ofDid(did), did, handle, MemberStatus.of(name), name, joinedAt, administers());
    }
}
