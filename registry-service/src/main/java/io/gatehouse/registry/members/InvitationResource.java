package io.gatehouse.registry.members;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppView;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/users/me/invitations")
@Cancellable(false)
@Tag(name = "Teams")
@RolesAllowed(CallerRole.USER)
public class InvitationResource {

    private final Apps apps;
    private final CurrentCaller caller;
    private final Clock clock;

    public record AppInvitation(
            @Schema(description = "The app whose team you are invited to.") @NotNull
            AppId appId,

            @Schema(description = "The app's name, as its owner chose it.") @NotNull
            String name,

            @Schema(description = "The app's domain, if it has one.") @Nullable
            String domain,

            @Schema(description = "What you are once you accept.") @NotNull
            MemberRole role,

            @Schema(description = "The owner who invited you. Absent if an operator did.") @Nullable
            UserId invitedBy,

            @Schema(description = "After this you need a new invitation.") @NotNull
            Instant expiresAt) {}

    public record AppInvitationList(
            @Schema(description = "Newest app first. A page can be short although more follow.") @NotNull
            List<AppInvitation> invitations,

            @Schema(description = "Send it back for the next page. Absent on the last.") @Nullable
            String cursor) {}

    InvitationResource(Apps apps, CurrentCaller caller, Clock clock) {
        this.apps = apps;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Operation(
            operationId = "listMyInvitations",
            summary = "List my open invitations to apps' teams",
            description = "Accept one at the app's `members/accept`, or decline it by removing the member `me`.")
    public Uni<AppInvitationList> list(@BeanParam PageRequest page) {
        UserId user = ((Caller.User) caller.get()).id();
        return apps.inviting(user, page)
                .map(found -> new AppInvitationList(
                        found.items().stream()
                                .flatMap(app -> invitationTo(app, user).stream())
                                .toList(),
                        found.cursor()));
    }

    private Optional<AppInvitation> invitationTo(App app, UserId user) {
        AppView view = app.view();
        return app.team()
                .at(clock.instant())
                .find(user)
                .filter(member -> !member.hasJoined())
                .map(invited -> new AppInvitation(
                        app.id(),
                        view.name(),
                        view.domain(),
                        invited.role(),
                        invited.invitedBy(),
                        requireNonNull(invited.invitationExpiresAt())));
    }
}
