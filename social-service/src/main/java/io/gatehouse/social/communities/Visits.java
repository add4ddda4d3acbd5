package io.gatehouse.social.communities;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.callers.Capability;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.roles.Roles;
import io.gatehouse.social.roles.Standing;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Opens a request to one community. */
@Singleton
public class Visits {
    private final Callers callers;
    private final Communities communities;
    private final Roles roles;

    public record Visit(Actor actor, Community community, Standing standing) {}

    Visits(Callers callers, Communities communities, Roles roles) {
        this.callers = callers;
        this.communities = communities;
        this.roles = roles;
    }

    public Uni<Visit> to(String did, Capability needed) {
        return callers.with(needed)
                .chain(actor -> communities
                        .get(did, actor)
                        .chain(community ->
                                roles.standingOf(actor, did).map(standing -> new Visit(actor, community, standing))));
    }

    public Uni<Visit> to(String did, Capability needed, Permission permission) {
        return to(did, needed).invoke(visit -> visit.standing().require(permission));
    }
}
