package io.gatehouse.social.members;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityType;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/**
 * A join writes what the repositories lack, and commits the row with its event last. So a retry after any failure
 * repeats only steps that are safe to repeat, and a join by a member mends a record that has gone missing.
 */
@Singleton
public class Joining {

    private final Memberships memberships;
    private final Claims claims;
    private final Proofs proofs;
    private final UserLists lists;
    private final MemberSync sync;
    private final Accounts accounts;
    private final Database database;
    private final Clock clock;

    Joining(
            Memberships memberships,
            Claims claims,
            Proofs proofs,
            UserLists lists,
            MemberSync sync,
            Accounts accounts,
            Database database,
            Clock clock) {
        this.memberships = memberships;
        this.claims = claims;
        this.proofs = proofs;
        this.lists = lists;
        this.sync = sync;
        this.accounts = accounts;
        this.database = database;
        this.clock = clock;
    }

    public Uni<Member> join(Community community, Actor actor) {
        String did = actor.user().did();
        return accounts.refresh(did)
                .invoke(status -> status.requireActive(did))
                .chain(() -> memberships.changing(
                        community,
                        actor.id(),
                        held -> sync.beforeJoin(community, did, held)
                                .call(() -> requireNotBanned(community, actor.id()))
                                .chain(latest -> lists.has(UserLists.Kind.INVITATIONS, community, actor.id())
                                        .chain(invited -> enter(community, actor, latest, invited)))
                                .chain(() -> memberships.find(community, actor.id()))))
                .map(saved -> saved.orElseThrow(Communities::notFound).view());
    }

    private Uni<Void> enter(Community community, Actor actor, Optional<Membership> held, boolean invited) {
        if (community.type() == CommunityType.PRIVATE && held.isEmpty() && !invited) {
            throw Communities.notFound();
        }
        Identity user = actor.user();
        Membership before =
                held.orElseGet(() -> Membership.waiting(user.did(), user.handle(), actor.app(), clock.instant()));
        boolean admitted = before.role() == null && (invited || community.type() == CommunityType.OPEN);
        Membership after = admitted ? before.as(Role.MEMBER, clock.instant()) : before;
        return claims.ensure(actor, community, after)
                .map(after::provenBy)
                .call(membership -> proofs.ensure(community, membership))
                .chain(membership -> database.inTransaction(transaction -> memberships
                        .save(transaction, community, membership)
                        .chain(() -> lists.remove(transaction, UserLists.Kind.INVITATIONS, community, user.id()))
                        .chain(() -> Steps.when(
                                admitted, () -> transaction.publish(MemberEvents.joined(community, membership))))));
    }

    private Uni<Boolean> requireNotBanned(Community community, UserId user) {
        return lists.has(UserLists.Kind.BANS, community, user).invoke(banned -> {
            if (banned) {
                throw ApiException.forbidden("banned", "The user is banned from this community.");
            }
        });
    }
}
