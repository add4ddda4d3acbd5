package io.gatehouse.social.members;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.repos.UserRepos;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;

/** The two public halves of a membership: the user's claim, and the community's proof of it. */
@Singleton
class MembershipRecords {
    private final UserRepos users;
    private final CommunityRepos communities;
    private final Clock clock;

    private record Claim(String community, Instant joinedAt) {}

    private record Proof(String memberDid, String cid, String membershipRef, Instant confirmedAt) {}

    MembershipRecords(UserRepos users, CommunityRepos communities, Clock clock) {
        this.users = users;
        this.communities = communities;
        this.clock = clock;
    }

    Uni<RecordRef> claim(Actor actor, Community community, Instant joinedAt) {
        return users.put(
                actor, RecordKey.about(community.did(), Lexicons.MEMBERSHIP), new Claim(community.did(), joinedAt));
    }

    Uni<Void> withdrawClaim(Actor actor, Community community) {
        return users.delete(actor, RecordKey.about(community.did(), Lexicons.MEMBERSHIP));
    }

    /** Does nothing for a membership that still waits, or that has no claim to prove. */
    Uni<?> prove(Community community, Membership membership) {
        RecordRef claim = membership.record();
        return claim == null || membership.role() == null
                ? Uni.createFrom().voidItem()
                : communities.put(
                        community.did(),
                        RecordKey.about(membership.did(), Lexicons.PROOF),
                        new Proof(membership.did(), claim.cid(), claim.uri(), clock.instant()));
    }

    Uni<Void> withdrawProof(Community community, String memberDid) {
        return communities.delete(community.did(), RecordKey.about(memberDid, Lexicons.PROOF));
    }
}
