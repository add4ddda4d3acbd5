package io.gatehouse.social.communities;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static io.gatehouse.social.roles.Permission.MANAGE_ROLES;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.roles.RoleDefinition;
import io.gatehouse.social.roles.Roles;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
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
    private static final String ROLE_DESCRIPTION = "The role's name, in any letter case.";

    private final Communities communities;
    private final CommunityUpdates updates;
    private final Roles roles;
    private final CustomRoles customRoles;
    private final CommunityDeletion deletion;
    private final CommunityAccess communityAccess;

    public record CommunityAnswer(
            @Schema(description = "The community, with the caller's own membership.")
            Community community) {}

    public record CommunityList(
            @Schema(description = "The communities that match, newest first.")
            List<Community> communities,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record RoleAnswer(
            @Schema(description = "The role as it now stands.")
            Role role) {}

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

    CommunityResource(
            Communities communities,
            CommunityUpdates updates,
            Roles roles,
            CustomRoles customRoles,
            CommunityDeletion deletion,
            CommunityAccess communityAccess) {
        this.communities = communities;
        this.updates = updates;
        this.roles = roles;
        this.customRoles = customRoles;
        this.deletion = deletion;
        this.communityAccess = communityAccess;
    }

    @GET
    @Operation(
            operationId = "searchCommunities",
            summary = "Find communities by name, handle or description, newest first",
            description = "Without a `query`, it lists all but the private ones. Apps need `community.read`.")
    public Uni<CommunityList> search(
            @RestQuery
                    @Parameter(
                            description = "Text to find in the name, handle, DID or description, in any letter case.")
                    @Nullable
                    String query,
            @BeanParam PageRequest page) {
        return communityAccess
                .callerWith(COMMUNITY_READ)
                .chain(actor -> communities.search(requireNonNullElse(query, "").strip(), actor, page))
                .map(found -> new CommunityList(found.items(), found.cursor()));
    }

    @GET
    @Path("{did}")
    @Operation(
            operationId = "getCommunity",
            summary = "Read a community",
            description =
                    "Anyone can, but a private one is there only for its members and those invited. Apps need `community.read`.")
    public Uni<CommunityAnswer> get(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess.toProfile(did, COMMUNITY_READ).map(access -> new CommunityAnswer(access.community()));
    }

    @PUT
    @Path("{did}")
    @Operation(
            operationId = "updateCommunity",
            summary = "Change a community's profile, spaces, collections or their rules",
            description = "Only the fields given change. It needs the permission `manageRoles`."
                    + " Apps need `community.write`.")
    public Uni<CommunityAnswer> update(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid CommunityUpdate update) {
        return communityAccess
                .to(did, COMMUNITY_WRITE, MANAGE_ROLES)
                .call(access -> updates.apply(did, update, access.permissions()))
                .chain(access -> communities.get(did, access.actor()))
                .map(CommunityAnswer::new);
    }

    @DELETE
    @Path("{did}")
    @Operation(
            operationId = "deleteCommunity",
            summary = "Delete a community from this platform",
            description =
                    "Only an Owner can. Its password, roles, bans and index go, and its repository stays as it is."
                            + " Apps need `community.write`.")
    public Uni<Done> delete(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess
                .callerWith(COMMUNITY_WRITE)
                .chain(actor -> communityAccess
                        .seenBy(actor, did)
                        .chain(found -> communityAccess.open(actor, found.orElseThrow(Communities::notFound))))
                .chain(deletion::delete)
                .replaceWith(Done.saying("Community deleted."));
    }

    @PUT
    @Path("{did}/roles/{role}")
    @Operation(
            operationId = "defineCommunityRole",
            summary = "Make or change a role of the community's own",
            description = "It must rank below the caller's, and allow no more. It needs the permission `manageRoles`."
                    + " Apps need `community.write`.")
    public Uni<RoleAnswer> defineRole(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = ROLE_DESCRIPTION) String role,
            @NotNull @Valid RoleDefinition definition) {
        return communityAccess
                .to(did, COMMUNITY_WRITE, MANAGE_ROLES)
                .chain(access -> customRoles.define(access, role, definition))
                .map(RoleAnswer::new);
    }

    @DELETE
    @Path("{did}/roles/{role}")
    @Operation(
            operationId = "deleteCommunityRole",
            summary = "Delete a role of the community's own",
            description = "No member may hold it, and no rule name it. It needs the permission `manageRoles`."
                    + " Apps need `community.write`.")
    public Uni<Done> deleteRole(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = ROLE_DESCRIPTION) String role) {
        return communityAccess
                .to(did, COMMUNITY_WRITE, MANAGE_ROLES)
                .chain(access -> customRoles.delete(access, role))
                .replaceWith(Done.saying("Role deleted."));
    }

    @GET
    @Path("{did}/roles")
    @Operation(
            operationId = "getCommunityRoles",
            summary = "List a community's roles, highest first",
            description = "Each comes with the permissions that it gives. Apps need `community.read`.")
    public Uni<RoleList> roles(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess
                .to(did, COMMUNITY_READ)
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
        return communityAccess
                .toProfile(did, COMMUNITY_READ)
                .map(access -> OwnPermissions.of(access.permissions().role()));
    }
}
