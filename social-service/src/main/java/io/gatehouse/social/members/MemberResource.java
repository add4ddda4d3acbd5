package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_PARTICIPATE;
import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.roles.Permission.MANAGE_MEMBERS;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.communities.MemberStatus;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.NotNull;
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
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class MemberResource {

    private static final String SEARCH_DESCRIPTION = "Text to find in the handle or the DID, in any letter case.";

    private final CommunityAccess communityAccess;
    private final Memberships memberships;
    private final Joining joining;
    private final Leaving leaving;

    public record MemberAnswer(
            @Schema(description = "The membership as it now stands.")
            Member member) {}

    public record MemberList(
            @Schema(description = "The members, or those who have asked to join, newest first.")
            List<Member> members,

            @Schema(description = "How many there are on all pages together.")
            long total,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record MembershipQuestion(
            @Schema(description = "The DID or UUID of the user to ask about. Default: the one who is acting.") @Nullable
            UserId userDid) {}

    public record MembershipCheck(
            @Schema(description = "Whether the user is a member.")
            boolean isMember,

            @Schema(description = "Whether their role has the rank of Admin, or a higher one.")
            boolean isAdmin,

            @Schema(
                    description =
                            "Whether their request to join waits. Only they, and those with `manageMembers`, are told.")
            boolean isPending) {}

    MemberResource(CommunityAccess communityAccess, Memberships memberships, Joining joining, Leaving leaving) {
        this.leaving = leaving;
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
                    + " It is safe to repeat, and mends a record that is missing. Apps need `community.participate`.")
    public Uni<MemberAnswer> join(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess
                .toProfile(did, COMMUNITY_PARTICIPATE)
                .chain(access -> joining.join(access.community(), access.actor()))
                .map(MemberAnswer::new);
    }

    @POST
    @Path("{did}/members/leave")
    @Operation(
            operationId = "leaveCommunity",
            summary = "Leave a community, withdraw a request to join, or decline an invitation",
            description = "The last Owner gets 409 `last_owner`. Apps need `community.participate`.")
    public Uni<Done> leave(@RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did) {
        return communityAccess
                .callerWith(COMMUNITY_PARTICIPATE)
                .chain(actor -> communityAccess
                        .seenBy(actor, did)
                        .chain(found -> found.map(listing -> leaving.leave(listing, actor))
                                .orElseGet(() -> leaving.leaveUnseen(did, actor))))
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
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestQuery @Parameter(description = SEARCH_DESCRIPTION) @Nullable String search,
            @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ)
                .chain(access -> list(access.community(), MemberStatus.ACTIVE, search, page));
    }

    @GET
    @Path("{did}/members/pending")
    @Operation(
            operationId = "getPendingMembers",
            summary = "List the requests to join, newest first",
            description = "It needs the permission `manageMembers`. Apps need `community.read`.")
    public Uni<MemberList> pending(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestQuery @Parameter(description = SEARCH_DESCRIPTION) @Nullable String search,
            @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ, MANAGE_MEMBERS)
                .chain(access -> list(access.community(), MemberStatus.PENDING, search, page));
    }

    @POST
    @Path("{did}/membership/check")
    @Operation(
            operationId = "checkMembership",
            summary = "Ask whether a user is a member, an admin, or waiting",
            description = "It changes nothing. Apps need `community.read`.")
    public Uni<MembershipCheck> check(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull MembershipQuestion question) {
        return communityAccess.toProfile(did, COMMUNITY_READ).chain(access -> {
            UserId user = question.userDid() == null ? access.actor().id() : question.userDid();
            boolean own = user.equals(access.actor().idIfAny());
            if (!own) {
                CommunityAccess.requireInside(access);
            }
            boolean seesRequests = own || access.permissions().allows(MANAGE_MEMBERS);
            return memberships
                    .find(access.community(), user)
                    .map(found -> found.filter(held -> held.account().isActive())
                            .map(held -> new MembershipCheck(
                                    held.role() != null, held.administers(), held.role() == null && seesRequests))
                            .orElseGet(() -> new MembershipCheck(false, false, false)));
        });
    }

    private Uni<MemberList> list(Community community, MemberStatus status, @Nullable String search, PageRequest page) {
        String text = requireNonNullElse(search, "").strip().replaceFirst("^@", "");
        return memberships
                .list(community, status, text, page)
                .chain(found -> memberships
                        .count(community, status, text)
                        .map(total -> new MemberList(found.items(), total, found.cursor())));
    }
}
