package io.gatehouse.social.members;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Approving, rejecting, removing, banning and inviting, in the same order of steps as {@link Joining}. */
@Singleton
class Moderation {
    private final Memberships memberships;
    private final Proofs proofs;
    private final Departures departures;
    private final UserLists lists;
    private final Admins admins;
    private final MemberDecisions decisions;
    private final Database database;
    private final Clock clock;

    /** An admin, and whom they decide about. */
    record Case(
            Community community,
            CallerPermissions judge,
            UserId member,
            @Nullable String reason) {}

    Moderation(
            Memberships memberships,
            Proofs proofs,
            Departures departures,
            UserLists lists,
            Admins admins,
            MemberDecisions decisions,
            Database database,
            Clock clock) {
        this.memberships = memberships;
        this.proofs = proofs;
        this.departures = departures;
        this.lists = lists;
        this.admins = admins;
        this.decisions = decisions;
        this.database = database;
        this.clock = clock;
    }

    Uni<Member> approve(Case matter) {
        return memberships.changing(matter.community(), matter.member(), held -> {
            Membership asking = held.orElseThrow(Moderation::noRequest);
            if (asking.role() != null) {
                return Uni.createFrom().item(asking.view());
            }
            Membership membership = asking.as(Role.MEMBER, clock.instant());
            return proofs.ensure(matter.community(), membership)
                    .chain(() -> database.inTransaction(transaction -> memberships
                            .save(transaction, matter.community(), membership)
                            .chain(() -> log(transaction, matter, Verdict.APPROVED, membership))))
                    .replaceWith(membership.view());
        });
    }

    Uni<Void> reject(Case matter) {
        return memberships.changing(
                matter.community(),
                matter.member(),
                held -> end(
                        matter,
                        held.filter(found -> found.role() == null).orElseThrow(Moderation::noRequest),
                        transaction -> Uni.createFrom().voidItem()));
    }

    /** The user's own record stays, since it is theirs. Without the proof it means nothing. */
    Uni<Void> remove(Case matter) {
        return memberships.changing(matter.community(), matter.member(), held -> {
            matter.judge()
                    .requireMayRemove(
                            held.map(Membership::role).orElseThrow(Memberships::notFound), Permission.MANAGE_MEMBERS);
            return end(
                    matter, held.orElseThrow(), transaction -> Uni.createFrom().voidItem());
        });
    }

    /** Ends their membership, request or invitation, in the same commit. */
    Uni<Void> ban(Case matter, ListedUser ban) {
        Community community = matter.community();
        Function<Transaction, Uni<?>> list = transaction -> lists.add(transaction, UserLists.Kind.BANS, community, ban)
                .chain(() -> lists.remove(transaction, UserLists.Kind.INVITATIONS, community, matter.member()));
        return memberships.changing(community, matter.member(), held -> {
            held.map(Membership::role).ifPresent(role -> matter.judge().requireMayRemove(role, Permission.BAN_USERS));
            return held.map(membership -> end(matter, membership, list))
                    .orElseGet(() -> database.inTransaction(
                            transaction -> list.apply(transaction).replaceWithVoid()));
        });
    }

    Uni<Integer> invite(Case matter, ListedUser invitation) {
        Community community = matter.community();
        return memberships.changing(community, matter.member(), held -> {
            if (held.map(Membership::role).isPresent()) {
                throw ApiException.conflict("already_member", "This user is a member already.");
            }
            return lists.has(UserLists.Kind.BANS, community, matter.member()).chain(banned -> {
                if (banned) {
                    throw ApiException.conflict("banned", "This user is banned. Lift the ban first.");
                }
                return database.inTransaction(
                        transaction -> lists.add(transaction, UserLists.Kind.INVITATIONS, community, invitation));
            });
        });
    }

    /** Also a request has its proof withdrawn, since an approval that failed half-way may have left one. */
    private Uni<Void> end(Case matter, Membership membership, Function<Transaction, Uni<?>> also) {
        Community community = matter.community();
        Verdict verdict = membership.role() == null ? Verdict.REJECTED : Verdict.REMOVED;
        return admins.change(
                community,
                membership,
                null,
                () -> proofs.withdraw(community.did(), membership.did()),
                () -> database.inTransaction(transaction -> memberships
                        .delete(transaction, community, membership)
                        .chain(() -> departures.settled(transaction, community, membership.did()))
                        .call(() -> also.apply(transaction))
                        .chain(() -> log(transaction, matter, verdict, membership))));
    }

    private Uni<Void> log(Transaction transaction, Case matter, Verdict verdict, Membership membership) {
        return decisions.add(
                transaction,
                matter.community(),
                membership,
                new MemberDecision(membership.did(), verdict, matter.judge().did(), matter.reason(), clock.instant()));
    }

    private static ApiException noRequest() {
        return ApiException.notFound("request_not_found", "This user has no request to join that waits.");
    }
}
