package io.gatehouse.social.members;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Gives members their roles. */
@Singleton
public class Appointments {
    private final Memberships memberships;
    private final Proofs proofs;
    private final UserLists lists;
    private final Admins admins;
    private final Database database;
    private final Clock clock;

    Appointments(
            Memberships memberships, Proofs proofs, UserLists lists, Admins admins, Database database, Clock clock) {
        this.memberships = memberships;
        this.proofs = proofs;
        this.lists = lists;
        this.admins = admins;
        this.database = database;
        this.clock = clock;
    }

    /** On the word of whoever has the account's password, member or not, banned or not. Gives whether anything changed. */
    public Uni<Boolean> makeOwner(Community community, Identity owner) {
        return memberships.changing(community, owner.id(), held -> {
            Membership membership =
                    held.orElseGet(() -> Membership.waiting(owner.did(), owner.handle(), null, clock.instant()));
            return membership.owns()
                    ? Uni.createFrom().item(false)
                    : appoint(community, membership, Role.OWNER).replaceWith(true);
        });
    }

    Uni<Member> assign(Community community, CallerPermissions assigner, UserId member, Role role) {
        return memberships.changing(community, member, held -> {
            Membership membership = held.orElseThrow(Memberships::notFound);
            assigner.requireMayAssign(
                    role, membership.did(), held.map(Membership::role).orElseThrow(Memberships::notFound));
            return role.equals(membership.role())
                    ? Uni.createFrom().item(membership.view())
                    : appoint(community, membership, role);
        });
    }

    private Uni<Member> appoint(Community community, Membership before, Role role) {
        Membership after = before.as(role, clock.instant());
        boolean admitted = before.role() == null;
        return admins.change(
                        community,
                        before,
                        after,
                        () -> Steps.when(admitted, () -> proofs.ensure(community, after)),
                        () -> database.inTransaction(transaction -> memberships
                                .save(transaction, community, after)
                                .call(() -> lists.remove(
                                        transaction, UserLists.Kind.BANS, community, UserId.ofDid(after.did())))
                                .call(() -> transaction.publish(
                                        admitted
                                                ? MemberEvents.joined(community, after)
                                                : MemberEvents.updated(community, after)))))
                .replaceWith(after.view());
    }
}
