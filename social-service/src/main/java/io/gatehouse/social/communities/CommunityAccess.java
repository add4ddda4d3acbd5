package io.gatehouse.social.communities;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.callers.Capability;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.roles.Roles;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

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

    public Uni<Access> to(String did, Capability needed) {
        return callers.with(needed)
                .chain(actor -> communities
                        .get(did, actor)
                        .chain(community -> roles.permissionsOf(actor, did)
                                .map(permissions -> new Access(actor, community, permissions))));
    }

    public Uni<Access> to(String did, Capability needed, Permission permission) {
        return to(did, needed).invoke(access -> access.permissions().require(permission));
    }
}
