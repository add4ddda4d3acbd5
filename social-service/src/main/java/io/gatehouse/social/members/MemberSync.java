package io.gatehouse.social.members;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityType;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Brings one membership in line with the member's account and the two repositories. */
@Singleton
public class MemberSync {

    private final Memberships memberships;
    private final Standings standings;
    private final Proofs proofs;
    private final Admins admins;
    private final Departures departures;
    private final MemberDecisions decisions;
    private final Accounts accounts;
    private final Database database;
    private final Clock clock;

    MemberSync(
            Memberships memberships,
            Standings standings,
            Proofs proofs,
            Admins admins,
            Departures departures,
            MemberDecisions decisions,
            Accounts accounts,
            Database database,
            Clock clock) {
        this.memberships = memberships;
        this.standings = standings;
        this.proofs = proofs;
        this.admins = admins;
        this.departures = departures;
        this.decisions = decisions;
        this.accounts = accounts;
        this.database = database;
        this.clock = clock;
    }

    public Uni<Void> follow(Communities.Listing listing, String did) {
        Community community = listing.community();
        return memberships.changing(
                community,
                UserId.ofDid(did),
                held -> held.map(membership -> followStatus(community, membership)
                                .chain(latest -> Steps.when(
                                        listing.status().isActive()
                                                && latest.account().isActive(),
                                        () -> followRecords(community, latest))))
                        .orElseGet(
                                () -> Steps.when(listing.status().isActive(), () -> followNewcomer(community, did))));
    }

    /**
     * Gives the membership as it then is. Where the community decides who is in, a proof that it has deleted is a
     * removal, which a join must not undo. Hold the member's lease.
     */
    Uni<Optional<Membership>> beforeJoin(Community community, String did, Optional<Membership> held) {
        if (held.isEmpty()) {
            return departures.settle(community, did).replaceWith(held);
        }
        return followStatus(community, held.get())
                .chain(membership -> Steps.when(
                        community.type() != CommunityType.OPEN && membership.isOnRecord(),
                        () -> proofs.about(community.did(), did)
                                .chain(found ->
                                        Steps.when(found.isEmpty(), () -> followRecords(community, membership)))))
                .chain(() -> memberships.find(community, UserId.ofDid(did)));
    }

    private Uni<Membership> followStatus(Community community, Membership held) {
        return accounts.statusOf(held.did())
                .map(held::whoseAccountIs)
                .call(latest -> Steps.when(
                        !latest.equals(held), () -> save(community, latest, MemberEvents.updated(community, latest))));
    }

    private Uni<Void> followNewcomer(Community community, String did) {
        Instant now = clock.instant();
        return departures
                .settle(community, did)
                .chain(() -> standings.ofNewcomer(community, did))
                .chain(standing -> {
                    Membership nobody = Membership.waiting(did, Accounts.NO_HANDLE, null, now);
                    return standing.admits()
                                    && standing.appliedTo(nobody, /* lastOwner= */ false, now)
                                            instanceof Standing.Outcome.Stays stays
                            ? save(community, stays.membership(), MemberEvents.joined(community, stays.membership()))
                            : Uni.createFrom().voidItem();
                });
    }

    private Uni<Void> followRecords(Community community, Membership held) {
        return standings
                .of(community, held)
                .chain(standing -> held.owns()
                        ? admins.changing(
                                community, all -> apply(community, held, standing, Admins.isLastOwner(held, all)))
                        : apply(community, held, standing, /* lastOwner= */ false))
                .chain(() -> departures.settle(community, held.did()));
    }

    private Uni<Void> apply(Community community, Membership held, Standing standing, boolean lastOwner) {
        Standing.Outcome outcome = standing.appliedTo(held, lastOwner, clock.instant());
        if (outcome instanceof Standing.Outcome.Stays stays) {
            return Steps.when(!stays.membership().equals(held), () -> change(community, held, stays.membership()));
        }
        return database.inTransaction(transaction -> memberships
                .delete(transaction, community, held)
                .chain(() -> outcome instanceof Standing.Outcome.Left
                        ? transaction.publish(MemberEvents.left(community, held))
                        : log(transaction, community, held, Verdict.REMOVED)));
    }

    /** A proof names its claim by CID, so it is pointed at a claim that has been rewritten. */
    private Uni<Void> change(Community community, Membership before, Membership after) {
        boolean rewritten = before.isOnRecord() && !Objects.equals(before.record(), after.record());
        return Steps.when(rewritten, () -> proofs.ensure(community, after))
                .chain(() -> database.inTransaction(transaction -> memberships
                        .save(transaction, community, after)
                        .chain(() -> Steps.when(
                                !Objects.equals(before.role(), after.role()),
                                () -> before.role() == null
                                        ? log(transaction, community, after, Verdict.APPROVED)
                                        : transaction.publish(MemberEvents.updated(community, after))))));
    }

    private Uni<Void> save(Community community, Membership membership, List<Change> events) {
        return database.inTransaction(transaction ->
                memberships.save(transaction, community, membership).chain(() -> transaction.publish(events)));
    }

    /** Whoever did it had the account's password, so it is the community's own decision. */
    private Uni<Void> log(Transaction transaction, Community community, Membership membership, Verdict verdict) {
        return decisions.add(
                transaction,
                community,
                membership,
                new MemberDecision(membership.did(), verdict, community.did(), null, clock.instant()));
    }
}
