package io.gatehouse.social.members;

import io.gatehouse.common.events.Change;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityEvents;
import io.gatehouse.social.roles.Role;
import java.util.List;
import java.util.Map;

/** The events about a membership that come of nobody's decision. */
final class MemberEvents {

    private MemberEvents() {}

    static List<Change> joined(Community community, Membership membership) {
        return CommunityEvents.toOnlookers(community, "member.joined", Map.of("memberDid", membership.did()));
    }

    /** None for a request that is withdrawn. */
    static List<Change> left(Community community, Membership membership) {
        return membership.role() == null
                ? List.of()
                : CommunityEvents.toOnlookers(community, "member.left", Map.of("memberDid", membership.did()));
    }

    /** None while the request waits. */
    static List<Change> updated(Community community, Membership membership) {
        Role role = membership.role();
        return role == null
                ? List.of()
                : CommunityEvents.toOnlookers(
                        community,
                        "member.updated",
                        Map.of(
                                "memberDid",
                                membership.did(),
                                "role",
                                role.name(),
                                "accountStatus",
                                membership.account().toString()));
    }
}
