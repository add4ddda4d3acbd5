package io.gatehouse.social.members;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Approving, rejecting and removing, in the same order of steps as {@link Joining}. */
@Singleton
class Moderation {
    private final Memberships memberships;
    private final MembershipRecords records;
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
            MembershipRecords records,
            Admins admins,
            MemberDecisions decisions,
            Database database,
            Clock clock) {
        this.memberships = memberships;
        this.records = records;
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
            return records.prove(matter.community(), membership)
                    .chain(() -> commit(matter, Verdict.APPROVED, membership))
                    .replaceWith(membership.view());
        });
    }

    /** An approval that failed half-way may have left a proof. */
    Uni<Void> reject(Case matter) {
        return memberships.changing(matter.community(), matter.member(), held -> {
            Membership membership = held.filter(found -> found.role() == null).orElseThrow(Moderation::noRequest);
            return records.withdrawProof(matter.community(), membership.did())
                    .chain(() -> commit(matter, Verdict.REJECTED, membership));
        });
    }

    /** The user's own record stays, since it is theirs. Without the proof it means nothing. */
    Uni<Void> remove(Case matter) {
        return memberships.changing(matter.community(), matter.member(), held -> {
            Membership membership = held.orElseThrow(Memberships::notFound);
            matter.judge().requireMayRemove(held.map(Membership::role).orElseThrow(Memberships::notFound));
            return admins.change(
                    matter.community(),
                    membership,
                    null,
                    () -> records.withdrawProof(matter.community(), membership.did()),
                    () -> commit(matter, Verdict.REMOVED, membership));
        });
    }

    private Uni<Void> commit(Case matter, Verdict verdict, Membership membership) {
        Community community = matter.community();
        MemberDecision decision =
                new MemberDecision(membership.did(), verdict, matter.judge().did(), matter.reason(), clock.instant());
        return database.inTransaction(transaction -> (verdict == Verdict.APPROVED
                        ? memberships.save(transaction, community, membership)
                        : memberships.delete(transaction, community, membership))
                .chain(() -> decisions.add(transaction, community, decision)));
    }

    private static ApiException noRequest() {
        return ApiException.notFound("request_not_found", "This user has no request to join that waits.");
    }
}
