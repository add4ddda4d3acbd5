package io.gatehouse.social.members;

import io.gatehouse.common.events.Change;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityEvents;
import io.gatehouse.social.communities.CommunityType;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Joining and leaving. Each writes the repositories under stable keys, and commits the row with its event last. So a
 * retry after any failure repeats only steps that are safe to repeat, and one after the commit finds nothing to do.
 */
@Singleton
public class Joining {
    private final Memberships memberships;
    private final MembershipRecords records;
    private final Admins admins;
    private final Database database;
    private final Clock clock;

    Joining(Memberships memberships, MembershipRecords records, Admins admins, Database database, Clock clock) {
        this.memberships = memberships;
        this.records = records;
        this.admins = admins;
        this.database = database;
        this.clock = clock;
    }

    public Uni<Member> join(Community community, Actor actor) {
        return memberships.changing(community, actor.id(), held -> {
            Membership before = held.orElseGet(() -> Membership.waiting(actor.user(), clock.instant()));
            boolean admitted = before.role() == null && community.type() == CommunityType.OPEN;
            if (before.record() != null && !admitted) {
                return Uni.createFrom().item(before.view());
            }
            Membership after = admitted ? before.as(Role.MEMBER, clock.instant()) : before;
            return records.claim(actor, community, after.joinedAt())
                    .map(after::provenBy)
                    .call(membership -> records.prove(community, membership))
                    .call(membership -> database.inTransaction(transaction -> memberships
                            .save(transaction, community, membership)
                            .call(() -> Steps.when(
                                    admitted,
                                    () -> transaction.publish(event(community, "member.joined", membership))))))
                    .map(Membership::view);
        });
    }

    /** Also withdraws a request, and clears the record of someone who was rejected or removed. */
    Uni<Void> leave(Community community, Actor actor) {
        Supplier<Uni<?>> withdraw = () -> records.withdrawClaim(actor, community)
                .chain(() -> records.withdrawProof(community, actor.user().did()));
        return memberships.changing(
                community,
                actor.id(),
                held -> held.map(membership -> admins.change(
                                community, membership, null, withdraw, () -> vacate(community, membership)))
                        .orElseGet(() -> withdraw.get().replaceWithVoid()));
    }

    static List<Change> event(Community community, String type, Membership membership) {
        return CommunityEvents.toEveryone(community, type, Map.of("memberDid", membership.did()));
    }

    private Uni<Integer> vacate(Community community, Membership membership) {
        return database.inTransaction(transaction -> memberships
                .delete(transaction, community, membership)
                .call(() -> Steps.when(
                        membership.role() != null,
                        () -> transaction.publish(event(community, "member.left", membership)))));
    }
}
