package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static io.gatehouse.social.roles.Permission.MANAGE_MEMBERS;
import static io.gatehouse.social.roles.Permission.MANAGE_ROLES;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.members.MemberResource.MemberAnswer;
import io.gatehouse.social.roles.Roles;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class ModerationResource {
    private static final String MEMBER_DESCRIPTION = "The member's DID or UUID.";

    private final CommunityAccess communityAccess;
    private final Moderation moderation;
    private final Appointments appointments;
    private final MemberDecisions decisions;
    private final Roles roles;

    public record MemberDecisionRequest(
            @Schema(description = "The DID or UUID of the user who asked to join.") @NotNull
            UserId memberDid,

            @Schema(description = "Why, in at most 512 characters. Only the community's admins see it.") @Nullable
            String reason) {}

    public record RemovalRequest(
            @Schema(description = "Why, in at most 512 characters. Only the community's admins see it.") @Nullable
            String reason) {}

    public record RoleRequest(
            @Schema(description = "The name of one of the community's roles, such as `Moderator`, in any letter case.")
            @NotBlank
            String role) {}

    public record MemberDecisionList(
            @Schema(description = "The admins' decisions, newest first.")
            List<MemberDecision> decisions,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    ModerationResource(
            CommunityAccess communityAccess,
            Moderation moderation,
            Appointments appointments,
            MemberDecisions decisions,
            Roles roles) {
        this.communityAccess = communityAccess;
        this.moderation = moderation;
        this.appointments = appointments;
        this.decisions = decisions;
        this.roles = roles;
    }

    @POST
    @Path("{did}/members/approve")
    @Operation(
            operationId = "approveMember",
            summary = "Approve a request to join",
            description = "The user gets the role Member. It needs the permission `manageMembers`."
                    + " Apps need `community.write`.")
    public Uni<MemberAnswer> approve(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid MemberDecisionRequest request) {
        return open(did, request.memberDid(), request.reason())
                .chain(moderation::approve)
                .map(MemberAnswer::new);
    }

    @POST
    @Path("{did}/members/reject")
    @Operation(
            operationId = "rejectMember",
            summary = "Reject a request to join",
            description = "The user can ask again. It needs the permission `manageMembers`."
                    + " Apps need `community.write`.")
    public Uni<Done> reject(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid MemberDecisionRequest request) {
        return open(did, request.memberDid(), request.reason())
                .chain(moderation::reject)
                .replaceWith(Done.saying("Request rejected."));
    }

    @DELETE
    @Path("{did}/members/{memberDid}")
    @Operation(
            operationId = "removeMember",
            summary = "Remove a member of lower rank",
            description =
                    "Unless they are banned too, they can join or ask again. It needs the permission `manageMembers`."
                            + " Apps need `community.write`.")
    public Uni<Done> remove(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = MEMBER_DESCRIPTION) String memberDid,
            @NotNull RemovalRequest request) {
        return open(did, memberNamed(memberDid), request.reason())
                .chain(moderation::remove)
                .replaceWith(Done.saying("Member removed."));
    }

    @PUT
    @Path("{did}/members/{memberDid}/role")
    @Operation(
            operationId = "assignRole",
            summary = "Give a member a role below your own",
            description = "The member must be yourself or of lower rank. An Owner can name another Owner."
                    + " It needs the permission `manageRoles`. Apps need `community.write`.")
    public Uni<MemberAnswer> assign(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = MEMBER_DESCRIPTION) String memberDid,
            @NotNull @Valid RoleRequest request) {
        return communityAccess
                .to(did, COMMUNITY_WRITE, MANAGE_ROLES)
                .chain(access -> roles.named(did, request.role())
                        .chain(role -> appointments.assign(
                                access.community(), access.permissions(), memberNamed(memberDid), role)))
                .map(MemberAnswer::new);
    }

    @GET
    @Path("{did}/members/decisions")
    @Operation(
            operationId = "getMemberDecisions",
            summary = "List approvals, rejections and removals, with their reasons",
            description = "It needs the permission `manageMembers`. Apps need `community.read`.")
    public Uni<MemberDecisionList> decisions(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did, @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ, MANAGE_MEMBERS)
                .chain(access -> decisions.list(access.community(), page))
                .map(found -> new MemberDecisionList(found.items(), found.cursor()));
    }

    private Uni<Moderation.Case> open(String did, UserId member, @Nullable String reason) {
        return communityAccess
                .to(did, COMMUNITY_WRITE, MANAGE_MEMBERS)
                .map(access -> new Moderation.Case(
                        access.community(), access.permissions(), member, Text.optional("reason", reason, 512)));
    }

    private static UserId memberNamed(String name) {
        return UserId.parse(name).orElseThrow(Memberships::notFound);
    }
}
