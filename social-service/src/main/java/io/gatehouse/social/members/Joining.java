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
    private final Seats seats;
    private final MembershipRecords records;
    private final Admins admins;
    private final Database database;
    private final Clock clock;

    Joining(Seats seats, MembershipRecords records, Admins admins, Database database, Clock clock) {
        this.seats = seats;
        this.records = records;
        this.admins = admins;
        this.database = database;
        this.clock = clock;
    }

    public Uni<Member> join(Community community, Actor actor) {
        return seats.changing(community, actor.id(), held -> {
            Seat before = held.orElseGet(() -> Seat.waiting(actor.user(), clock.instant()));
            boolean admitted = before.role() == null && community.type() == CommunityType.OPEN;
            if (before.record() != null && !admitted) {
                return Uni.createFrom().item(before.view());
            }
            Seat after = admitted ? before.as(Role.MEMBER, clock.instant()) : before;
            return records.claim(actor, community, after.joinedAt())
                    .map(after::provenBy)
                    .call(seat -> records.prove(community, seat))
                    .call(seat -> database.inTransaction(transaction -> seats.save(transaction, community, seat)
                            .call(() -> Steps.when(
                                    admitted, () -> transaction.publish(event(community, "member.joined", seat))))))
                    .map(Seat::view);
        });
    }

    /** Also withdraws a request, and clears the record of someone who was rejected or removed. */
    Uni<Void> leave(Community community, Actor actor) {
        Supplier<Uni<?>> withdraw = () -> records.withdrawClaim(actor, community)
                .chain(() -> records.withdrawProof(community, actor.user().did()));
        return seats.changing(
                community,
                actor.id(),
                held -> held.map(seat -> admins.change(community, seat, null, withdraw, () -> vacate(community, seat)))
                        .orElseGet(() -> withdraw.get().replaceWithVoid()));
    }

    static List<Change> event(Community community, String type, Seat seat) {
        return CommunityEvents.toEveryone(community, type, Map.of("memberDid", seat.did()));
    }

    private Uni<Integer> vacate(Community community, Seat seat) {
        return database.inTransaction(transaction -> seats.delete(transaction, community, seat)
                .call(() -> Steps.when(
                        seat.role() != null, () -> transaction.publish(event(community, "member.left", seat)))));
    }
}
