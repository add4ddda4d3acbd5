package io.gatehouse.social.members;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.roles.Standing;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Gives members their roles. */
@Singleton
public class Appointments {
    private final Seats seats;
    private final MembershipRecords records;
    private final Admins admins;
    private final Database database;
    private final Clock clock;

    Appointments(Seats seats, MembershipRecords records, Admins admins, Database database, Clock clock) {
        this.seats = seats;
        this.records = records;
        this.admins = admins;
        this.database = database;
        this.clock = clock;
    }

    /** On the word of whoever has the account's password, member or not. Gives whether anything changed. */
    public Uni<Boolean> makeOwner(Community community, Identity owner) {
        return seats.changing(community, owner.id(), held -> {
            Seat seat = held.orElseGet(() -> Seat.waiting(owner, clock.instant()));
            return seat.owns()
                    ? Uni.createFrom().item(false)
                    : appoint(community, seat, Role.OWNER).replaceWith(true);
        });
    }

    Uni<Member> assign(Community community, Standing assigner, UserId member, Role role) {
        return seats.changing(community, member, held -> {
            Seat seat = held.orElseThrow(Seats::notFound);
            assigner.requireMayAssign(role, seat.did(), held.map(Seat::role).orElseThrow(Seats::notFound));
            return role.equals(seat.role()) ? Uni.createFrom().item(seat.view()) : appoint(community, seat, role);
        });
    }

    private Uni<Member> appoint(Community community, Seat before, Role role) {
        Seat after = before.as(role, clock.instant());
        boolean admitted = before.role() == null;
        return admins.change(
                        community,
                        before,
                        after,
                        () -> Steps.when(admitted, () -> records.prove(community, after)),
                        () -> database.inTransaction(transaction -> seats.save(transaction, community, after)
                                .call(() -> Steps.when(
                                        admitted,
                                        () -> transaction.publish(Joining.event(community, "member.joined", after))))))
                .replaceWith(after.view());
    }
}
