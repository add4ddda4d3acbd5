package io.gatehouse.social.communities;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Page;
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
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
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

    public record CommunityAnswer(
            @Schema(description = "The community, with the caller's own membership.")
            Community community) {}

    public record CommunityList(
            @Schema(description = "The communities that match, newest first.")
            List<Community> communities,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record RoleList(
            @Schema(description = "The community's roles, highest first.")
            List<Role> roles) {}

    public record OwnPermissions(
            @Schema(description = "The name of the caller's role. Absent if they are not a member.") @Nullable
            String role,

            @Schema(description = "What that role allows, where `*` is everything. Empty without a role.")
            List<String> permissions) {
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
            summary = "Find communities by name, handle or description, newest first",
            description = "Without a `query`, it lists them all. Apps need `community.read`.")
    public Uni<CommunityList> search(
            @RestQuery
                    @Parameter(
                            description = "Text to find in the name, handle, DID or description, in any letter case.")
                    @Nullable
                    String query,
            @BeanParam PageRequest page) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.search(requireNonNullElse(query, "").strip(), actor, page))
                .map(found -> new CommunityList(found.items(), found.cursor()));
    }

    @GET
    @Path("{did}")
    @Operation(
            operationId = "getCommunity",
            summary = "Read a community",
            description = "The caller need not be a member. Apps need `community.read`.")
    public Uni<CommunityAnswer> get(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.get(did, actor))
                .map(CommunityAnswer::new);
    }

    @PUT
    @Path("{did}")
    @Operation(
            operationId = "updateCommunity",
            summary = "Change a community's profile, spaces or collections",
            description = "Only the fields given change. It needs the permission `manageRoles`."
                    + " Apps need `community.write`.")
    public Uni<CommunityAnswer> update(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull CommunityUpdate update) {
        return callers.with(COMMUNITY_WRITE)
                .chain(actor -> updates.apply(did, update, actor))
                .map(CommunityAnswer::new);
    }

    @GET
    @Path("{did}/roles")
    @Operation(
            operationId = "getCommunityRoles",
            summary = "List a community's roles, highest first",
            description = "Each comes with the permissions that it gives. Apps need `community.read`.")
    public Uni<RoleList> roles(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.get(did, actor))
                .chain(() -> roles.of(did))
                .map(RoleList::new);
    }

    @GET
    @Path("{did}/permissions")
    @Operation(
            operationId = "getCommunityPermissions",
            summary = "Read the caller's role and permissions",
            description = "Apps use it to enforce permissions of their own, such as `pinTopics`."
                    + " Apps need `community.read`.")
    public Uni<OwnPermissions> permissions(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return callers.with(COMMUNITY_READ)
                .call(actor -> communities.get(did, actor))
                .chain(actor -> roles.permissionsOf(actor, did))
                .map(permissions -> OwnPermissions.of(permissions.role()));
    }
}
