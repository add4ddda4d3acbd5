package io.gatehouse.social.communities;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.roles.Roles;
import io.gatehouse.social.store.LeaseStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** Changes a community: its profile record first, so that a retry after any failure makes the two agree. */
@Singleton
class CommunityUpdates {
    private final Communities communities;
    private final Roles roles;
    private final CommunityRepos repos;
    private final LeaseStore leases;

    CommunityUpdates(Communities communities, Roles roles, CommunityRepos repos, LeaseStore leases) {
        this.communities = communities;
        this.roles = roles;
        this.repos = repos;
        this.leases = leases;
    }

    Uni<Community> apply(String did, CommunityUpdate update, Actor actor) {
        return communities
                .get(did, actor)
                .chain(() -> roles.permissionsOf(actor, did))
                .invoke(permissions -> permissions.require(Permission.MANAGE_ROLES))
                .chain(() -> leases.holding(
                        CommunityProfile.leaseOf(did),
                        () -> communities.get(did, actor).call(current -> write(current, update))))
                .chain(() -> communities.get(did, actor));
    }

    private Uni<Integer> write(Community current, CommunityUpdate update) {
        CommunityProfile profile = update.profileOf(current);
        Map<String, String> spaces = update.spacesOf(current);
        List<String> collections = update.collectionsOf(current);
        return repos.put(current.did(), CommunityProfile.KEY, profile)
                .chain(() -> communities.save(current.did(), profile, spaces, collections));
    }
}
