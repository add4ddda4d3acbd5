package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static io.gatehouse.social.roles.Permission.MANAGE_MEMBERS;
import static io.gatehouse.social.roles.Permission.MANAGE_ROLES;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.UserId;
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
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class ModerationResource {
    private final CommunityAccess communityAccess;
    private final Moderation moderation;
    private final Appointments appointments;
    private final MemberDecisions decisions;
    private final Roles roles;

    public record MemberDecisionRequest(
            @NotNull UserId memberDid, @Nullable String reason) {}

    public record RemovalRequest(@Nullable String reason) {}

    public record RoleRequest(@NotBlank String role) {}

    public record MemberDecisionList(
            List<MemberDecision> decisions, @Nullable String cursor) {}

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
    @Operation(operationId = "approveMember", summary = "Approve a request to join")
    public Uni<MemberAnswer> approve(@RestPath String did, @NotNull @Valid MemberDecisionRequest request) {
        return open(did, request.memberDid(), request.reason())
                .chain(moderation::approve)
                .map(MemberAnswer::new);
    }

    @POST
    @Path("{did}/members/reject")
    @Operation(operationId = "rejectMember", summary = "Reject a request to join")
    public Uni<Done> reject(@RestPath String did, @NotNull @Valid MemberDecisionRequest request) {
        return open(did, request.memberDid(), request.reason())
                .chain(moderation::reject)
                .replaceWith(Done.saying("Request rejected."));
    }

    @DELETE
    @Path("{did}/members/{memberDid}")
    @Operation(operationId = "removeMember", summary = "Remove a member of lower rank")
    public Uni<Done> remove(@RestPath String did, @RestPath String memberDid, @NotNull RemovalRequest request) {
        return open(did, memberNamed(memberDid), request.reason())
                .chain(moderation::remove)
                .replaceWith(Done.saying("Member removed."));
    }

    @PUT
    @Path("{did}/members/{memberDid}/role")
    @Operation(operationId = "assignRole", summary = "Give a member a role below your own")
    public Uni<MemberAnswer> assign(
            @RestPath String did, @RestPath String memberDid, @NotNull @Valid RoleRequest request) {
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
            summary = "List approvals, rejections and removals, with their reasons")
    public Uni<MemberDecisionList> decisions(@RestPath String did, @BeanParam PageRequest page) {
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
