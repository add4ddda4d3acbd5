package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityResource;
import io.gatehouse.social.communities.MemberStatus;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/users/me/memberships")
@Tag(name = "Communities")
@Authenticated
public class OwnMembershipResource {

    private final Callers callers;
    private final Communities communities;

    public record UserMembership(
            @Schema(description = "The community's DID.") String communityDid,

            @Schema(description = "`pending` while the request to join waits, and then `active`.")
            MemberStatus status,

            @Schema(description = "The name of the user's role. Absent while the request waits.") @Nullable
            String role,

            @Schema(description = "The community itself.") Community community) {

        static UserMembership of(Community community) {
            Community.OwnMembership own = requireNonNull(community.membership());
            return new UserMembership(community.did(), own.status(), own.role(), community);
        }
    }

    public record UserMembershipList(
            @Schema(description = "The user's memberships and requests, newest community first.")
            List<UserMembership> memberships,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    OwnMembershipResource(Callers callers, Communities communities) {
        this.callers = callers;
        this.communities = communities;
    }

    @GET
    @Operation(
            operationId = "getOwnMemberships",
            summary = "List the communities that the user is in, or has asked to join",
            description = "The private ones are among them. Apps need `community.read`.")
    public Uni<UserMembershipList> memberships(@BeanParam PageRequest page) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.of(actor.id(), page))
                .map(found -> new UserMembershipList(found.map(UserMembership::of), found.cursor()));
    }

    @GET
    @Path("invitations")
    @Operation(
            operationId = "getOwnCommunityInvitations",
            summary = "List the communities to which the user is invited",
            description = "Joining one accepts, and leaving it declines. Apps need `community.read`.")
    public Uni<CommunityResource.CommunityList> invitations(@BeanParam PageRequest page) {
        return callers.with(COMMUNITY_READ)
                .chain(actor -> communities.inviting(actor.id(), page))
                .map(found -> new CommunityResource.CommunityList(found.items(), found.cursor()));
    }
}
