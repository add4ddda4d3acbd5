package io.gatehouse.registry.members;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.team.Member;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/apps/{appId}/members")
@Cancellable(false)
@Tag(name = "Teams")
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
public class MemberResource {

    private static final String MEMBER = "The member's UUID or DID, or `me`.";

    private final Apps apps;
    private final TeamChanges changes;
    private final CurrentCaller caller;
    private final Clock clock;

    public record InviteMemberRequest(
            @Schema(description = "Their handle or DID. They need not have signed in before.") @NotNull
            String user,

            @Schema(description = "What they are once they accept.") @NotNull
            MemberRole role) {}

    public record SetMemberRoleRequest(
            @Schema(description = "The member's new role.") @NotNull
            MemberRole role) {}

    public record AppMemberAnswer(
            @Schema(description = "The member as they now are.") @NotNull
            MemberView member) {

        static AppMemberAnswer of(Member member) {
            return new AppMemberAnswer(MemberView.of(member));
        }
    }

    public record AppMemberList(
            @Schema(description = "The whole team and its open invitations, oldest first.") @NotNull
            List<MemberView> members) {}

    MemberResource(Apps apps, TeamChanges changes, CurrentCaller caller, Clock clock) {
        this.apps = apps;
        this.changes = changes;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Operation(
            operationId = "listAppMembers",
            summary = "List an app's team",
            description = "Any member may. A team has at most 50 members and invitations, so the list has no pages.")
    public Uni<AppMemberList> list(@RestPath AppId appId) {
        return apps.get(appId, caller.get())
                .map(app -> new AppMemberList(app.team().at(clock.instant()).members().stream()
                        .map(MemberView::of)
                        .toList()));
    }

    @POST
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The invitation")
    @Operation(
            operationId = "inviteAppMember",
            summary = "Invite someone to an app's team",
            description =
                    "For owners. The invitation lasts 7 days, and gives no access until it is accepted. Inviting them again renews it.")
    public Uni<AppMemberAnswer> invite(@RestPath AppId appId, @Valid InviteMemberRequest request) {
        // The gateway has put the DID in the place of a handle.
        if (!request.user().startsWith("did:") || UserId.parse(request.user()).isEmpty()) {
            throw ApiException.invalid("user", "must be a handle or a DID");
        }
        return changes.invite(appId, request.user(), request.role(), caller.get())
                .map(AppMemberAnswer::of);
    }

    @POST
    @Path("accept")
    @RolesAllowed(CallerRole.USER)
    @Operation(
            operationId = "acceptAppInvitation",
            summary = "Accept your invitation to an app's team",
            description = "You have access as soon as this has answered. To decline, remove the member `me`.")
    public Uni<AppMemberAnswer> accept(@RestPath AppId appId) {
        return changes.accept(appId, (Caller.User) caller.get()).map(AppMemberAnswer::of);
    }

    @PUT
    @Path("{user}")
    @Operation(
            operationId = "setAppMemberRole",
            summary = "Change a member's role",
            description =
                    "For owners. To hand the app over, make another member an owner, and then leave. The last owner stays.")
    public Uni<AppMemberAnswer> assign(
            @RestPath AppId appId,
            @RestPath @Parameter(description = MEMBER) String user,
            @Valid SetMemberRoleRequest request) {
        Caller asking = caller.get();
        return changes.assign(appId, named(user, asking), request.role(), asking)
                .map(AppMemberAnswer::of);
    }

    @DELETE
    @Path("{user}")
    @Operation(
            operationId = "removeAppMember",
            summary = "Remove a member or an invitation, or leave",
            description =
                    "An owner can remove anyone but the last owner, and any member can leave. It takes effect at once. Keys that they have seen go on working until you rotate them.")
    public Uni<Done> remove(@RestPath AppId appId, @RestPath @Parameter(description = MEMBER) String user) {
        Caller asking = caller.get();
        return changes.remove(appId, named(user, asking), asking).replaceWith(Done.saying("Member removed"));
    }

    private static UserId named(String user, Caller asking) {
        return (user.equals("me") ? asking.person() : UserId.parse(user))
                .orElseThrow(() ->
                        ApiException.invalid("user", "must be a member's UUID or DID, or me if you are signed in"));
    }
}
