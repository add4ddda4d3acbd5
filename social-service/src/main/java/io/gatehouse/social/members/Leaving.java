package io.gatehouse.social.members;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Supplier;

/** Leaving, which works whatever has become of the community. It also withdraws a request and declines an invitation. */
@Singleton
class Leaving {

    private final Memberships memberships;
    private final Claims claims;
    private final Proofs proofs;
    private final Admins admins;
    private final Departures departures;
    private final UserLists lists;
    private final Database database;

    Leaving(
            Memberships memberships,
            Claims claims,
            Proofs proofs,
            Admins admins,
            Departures departures,
            UserLists lists,
            Database database) {
        this.memberships = memberships;
        this.claims = claims;
        this.proofs = proofs;
        this.admins = admins;
        this.departures = departures;
        this.lists = lists;
        this.database = database;
    }

    Uni<Void> leave(Communities.Listing listing, Actor actor) {
        Community community = listing.community();
        return memberships.changing(
                community,
                actor.id(),
                held -> (listing.status().isActive()
                                ? leaveActive(community, actor, held)
                                : leaveInactive(listing, actor, held))
                        .call(() -> database.inTransaction(transaction ->
                                lists.remove(transaction, UserLists.Kind.INVITATIONS, community, actor.id()))));
    }

    /** The user's own record outlasts a community that was deleted, or that they can no longer see. */
    Uni<Void> leaveUnseen(String communityDid, Actor actor) {
        return claims.withdraw(actor, communityDid)
                .invoke(hadAny -> {
                    if (!hadAny) {
                        throw Communities.notFound();
                    }
                })
                .replaceWithVoid();
    }

    /** Someone who was rejected or removed still has their own record. */
    private Uni<Void> leaveActive(Community community, Actor actor, Optional<Membership> held) {
        String did = actor.user().did();
        Supplier<Uni<?>> withdraw =
                () -> claims.withdraw(actor, community.did()).chain(() -> proofs.withdraw(community.did(), did));
        return held.map(membership -> admins.change(
                        community,
                        membership,
                        null,
                        withdraw,
                        () -> database.inTransaction(transaction -> vacate(transaction, community, membership)
                                .chain(() -> departures.settled(transaction, community, did)))))
                .orElseGet(() -> withdraw.get().replaceWithVoid());
    }

    /** Its repository is put right if it comes back. Nobody need stay behind to own an account that is deleted. */
    private Uni<Void> leaveInactive(Communities.Listing listing, Actor actor, Optional<Membership> held) {
        Community community = listing.community();
        return admins.changing(community, all -> {
            if (listing.status() != AccountStatus.DELETED) {
                held.ifPresent(membership -> Admins.requireNotLastOwner(membership, all));
            }
            return claims.withdraw(actor, community.did())
                    .chain(() -> Steps.when(
                            held.isPresent(),
                            () -> database.inTransaction(
                                    transaction -> vacate(transaction, community, held.orElseThrow()))));
        });
    }

    private Uni<Void> vacate(Transaction transaction, Community community, Membership membership) {
        return memberships
                .delete(transaction, community, membership)
                .chain(() -> transaction.publish(MemberEvents.left(community, membership)));
    }
}
