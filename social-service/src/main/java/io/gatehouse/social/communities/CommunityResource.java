package io.gatehouse.social.communities;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.roles.Roles;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class CommunityResource {
    private final Communities communities;
    private final CommunityUpdates updates;
    private final Roles roles;
    private final Callers callers;

    public record CommunityAnswer(Community community) {}

    public record CommunityList(
            List<Community> communities, @Nullable String cursor) {}

    public record RoleList(List<Role> roles) {}

    public record OwnPermissions(@Nullable String role, List<String> permissions) {
        static OwnPermissions of(@Nullable Role role) {
            return role == null
                    ? new OwnPermissions(null, List.of())
                    : new OwnPermissions(role.name(), role.permissions());
        }
    }

    CommunityResource(Communities communities, CommunityUpdates updates, Roles roles, Callers callers) {
        this.communities = communities;
        this.updates = updates;
        this.roles = roles;
        this.callers = callers;
    }

    @GET
    @Operation(
            operationId = "searchCommunities",
            summary = "Find communities by name, handle or description, newest first")
    public Uni<CommunityList> search(@RestQuery @Nullable String query, @BeanParam PageRequest page) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.search(requireNonNullElse(query, "").strip(), actor, page))
                .map(found -> new CommunityList(found.items(), found.cursor()));
    }

    @GET
    @Path("{did}")
    @Operation(operationId = "getCommunity", summary = "Read a community")
    public Uni<CommunityAnswer> get(@RestPath String did) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.get(did, actor))
                .map(CommunityAnswer::new);
    }

    @PUT
    @Path("{did}")
    @Operation(operationId = "updateCommunity", summary = "Change a community's profile, spaces or collections")
    public Uni<CommunityAnswer> update(@RestPath String did, @NotNull CommunityUpdate update) {
        return callers.with(COMMUNITY_WRITE)
                .chain(actor -> updates.apply(did, update, actor))
                .map(CommunityAnswer::new);
    }

    @GET
    @Path("{did}/roles")
    @Operation(operationId = "getCommunityRoles", summary = "List a community's roles, highest first")
    public Uni<RoleList> roles(@RestPath String did) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.get(did, actor))
                .chain(() -> roles.of(did))
                .map(RoleList::new);
    }

    @GET
    @Path("{did}/permissions")
    @Operation(operationId = "getCommunityPermissions", summary = "Read the caller's role and permissions")
    public Uni<OwnPermissions> permissions(@RestPath String did) {
        return callers.with(COMMUNITY_READ)
                .call(actor -> communities.get(did, actor))
                .chain(actor -> roles.permissionsOf(actor, did))
                .map(permissions -> OwnPermissions.of(permissions.role()));
    }
}
