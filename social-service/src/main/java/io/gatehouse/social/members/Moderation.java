package io.gatehouse.social.members;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.roles.Standing;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Approving, rejecting and removing, in the same order of steps as {@link Joining}. */
@Singleton
class Moderation {
    private final Seats seats;
    private final MembershipRecords records;
    private final Admins admins;
    private final Decisions decisions;
    private final Database database;
    private final Clock clock;

    /** An admin, and whom they decide about. */
    record Case(
            Community community,
            Standing judge,
            UserId member,
            @Nullable String reason) {}

    Moderation(
            Seats seats,
            MembershipRecords records,
            Admins admins,
            Decisions decisions,
            Database database,
            Clock clock) {
        this.seats = seats;
        this.records = records;
        this.admins = admins;
        this.decisions = decisions;
        this.database = database;
        this.clock = clock;
    }

    Uni<Member> approve(Case matter) {
        return seats.changing(matter.community(), matter.member(), held -> {
            Seat asking = held.orElseThrow(Moderation::noRequest);
            if (asking.role() != null) {
                return Uni.createFrom().item(asking.view());
            }
            Seat seat = asking.as(Role.MEMBER, clock.instant());
            return records.prove(matter.community(), seat)
                    .chain(() -> commit(matter, Verdict.APPROVED, seat))
                    .replaceWith(seat.view());
        });
    }

    /** An approval that failed half-way may have left a proof. */
    Uni<Void> reject(Case matter) {
        return seats.changing(matter.community(), matter.member(), held -> {
            Seat seat = held.filter(found -> found.role() == null).orElseThrow(Moderation::noRequest);
            return records.withdrawProof(matter.community(), seat.did())
                    .chain(() -> commit(matter, Verdict.REJECTED, seat));
        });
    }

    /** The user's own record stays, since it is theirs. Without the proof it means nothing. */
    Uni<Void> remove(Case matter) {
        return seats.changing(matter.community(), matter.member(), held -> {
            Seat seat = held.orElseThrow(Seats::notFound);
            matter.judge().requireMayRemove(held.map(Seat::role).orElseThrow(Seats::notFound));
            return admins.change(
                    matter.community(),
                    seat,
                    null,
                    () -> records.withdrawProof(matter.community(), seat.did()),
                    () -> commit(matter, Verdict.REMOVED, seat));
        });
    }

    private Uni<Void> commit(Case matter, Verdict verdict, Seat seat) {
        Community community = matter.community();
        MemberDecision decision =
                new MemberDecision(seat.did(), verdict, matter.judge().did(), matter.reason(), clock.instant());
        return database.inTransaction(transaction -> (verdict == Verdict.APPROVED
                        ? seats.save(transaction, community, seat)
                        : seats.delete(transaction, community, seat))
                .chain(() -> decisions.add(transaction, community, decision)));
    }

    private static ApiException noRequest() {
        return ApiException.notFound("request_not_found", "This user has no request to join that waits.");
    }
}
