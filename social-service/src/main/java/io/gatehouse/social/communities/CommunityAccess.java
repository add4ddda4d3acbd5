package io.gatehouse.social.communities;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.callers.Capability;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.roles.Roles;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Opens a request to one community. */
@Singleton
public class CommunityAccess {
    private final Callers callers;
    private final Communities communities;
    private final Roles roles;

    public record Access(Actor actor, Community community, CallerPermissions permissions) {}

    CommunityAccess(Callers callers, Communities communities, Roles roles) {
        this.callers = callers;
        this.communities = communities;
        this.roles = roles;
    }

    /** To what is inside. A private community lets only its members in. */
    public Uni<Access> to(String did, Capability needed) {
        return toProfile(did, needed).invoke(CommunityAccess::requireInside);
    }

    public static void requireInside(Access access) {
        if (access.community().type() == CommunityType.PRIVATE
                && access.permissions().role() == null) {
            throw ApiException.forbidden("missing_permission", "Only members see inside a private community.");
        }
    }

    /** To what those who are invited see too. */
    public Uni<Access> toProfile(String did, Capability needed) {
        return callerWith(needed)
                .chain(actor -> seenBy(actor, did).chain(found -> {
                    Communities.Listing listing = found.orElseThrow(Communities::notFound);
                    if (!listing.status().isActive()) {
                        throw ApiException.notFound(
                                "community_not_found",
                                "The community's account is %s. It is served again if the account comes back."
                                        .formatted(listing.status()));
                    }
                    return open(actor, listing);
                }));
    }

    /** Whatever has become of its account. Empty if there is none for this caller to see. */
    public Uni<Optional<Communities.Listing>> seenBy(Actor actor, String did) {
        return communities
                .find(did, actor.idIfAny())
                .map(found -> found.filter(listing -> listing.community().type() != CommunityType.PRIVATE
                        || listing.community().membership() != null
                        || listing.invited()
                        || actor.isOperatorKey()));
    }

    Uni<Access> open(Actor actor, Communities.Listing listing) {
        return roles.permissionsOf(actor, listing.community().did())
                .map(permissions -> new Access(actor, listing.community(), permissions));
    }

    public Uni<Actor> callerWith(Capability needed) {
        return needed == Capability.COMMUNITY_READ ? callers.orKeyAloneWith(needed) : callers.with(needed);
    }

    public Uni<Access> to(String did, Capability needed, Permission permission) {
        return to(did, needed).invoke(access -> access.permissions().require(permission));
    }
}
