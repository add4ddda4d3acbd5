package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_PARTICIPATE;
import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.roles.Permission.MANAGE_MEMBERS;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.communities.MemberStatus;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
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
public class MemberResource {
    private final CommunityAccess communityAccess;
    private final Memberships memberships;
    private final Joining joining;

    public record MemberAnswer(
            @Schema(description = "The membership as it now stands.")
            Member member) {}

    public record MemberList(
            @Schema(description = "The members, or those who have asked to join, newest first.")
            List<Member> members,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {
        static MemberList of(Page<Member> page) {
            return new MemberList(page.items(), page.cursor());
        }
    }

    MemberResource(CommunityAccess communityAccess, Memberships memberships, Joining joining) {
        this.communityAccess = communityAccess;
        this.memberships = memberships;
        this.joining = joining;
    }

    @POST
    @Path("{did}/members/join")
    @Operation(
            operationId = "joinCommunity",
            summary = "Join a community, or ask to",
            description = "It writes a record to the user's own repository, so they need a live session."
                    + " It is safe to repeat. Apps need `community.participate`.")
    public Uni<MemberAnswer> join(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .chain(access -> joining.join(access.community(), access.actor()))
                .map(MemberAnswer::new);
    }

    @POST
    @Path("{did}/members/leave")
    @Operation(
            operationId = "leaveCommunity",
            summary = "Leave a community, or withdraw a request to join",
            description = "The last Owner gets 409 `last_owner`. Apps need `community.participate`.")
    public Uni<Done> leave(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .chain(access -> joining.leave(access.community(), access.actor()))
                .replaceWith(Done.saying("Left the community."));
    }

    @GET
    @Path("{did}/members")
    @Operation(
            operationId = "getMembers",
            summary = "List a community's members, newest first",
            description = "Each comes with their role. Those who still wait for approval are left out."
                    + " Apps need `community.read`.")
    public Uni<MemberList> members(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did, @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ)
                .chain(access -> memberships.list(access.community(), MemberStatus.ACTIVE, page))
                .map(MemberList::of);
    }

    @GET
    @Path("{did}/members/pending")
    @Operation(
            operationId = "getPendingMembers",
            summary = "List the requests to join, newest first",
            description = "It needs the permission `manageMembers`. Apps need `community.read`.")
    public Uni<MemberList> pending(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did, @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ, MANAGE_MEMBERS)
                .chain(access -> memberships.list(access.community(), MemberStatus.PENDING, page))
                .map(MemberList::of);
    }
}
