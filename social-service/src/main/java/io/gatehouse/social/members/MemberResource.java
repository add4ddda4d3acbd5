package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static io.gatehouse.social.roles.Permission.MANAGE_MEMBERS;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.communities.MemberStatus;
import io.gatehouse.social.communities.Visits;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class MemberResource {
    private final Visits visits;
    private final Seats seats;
    private final Joining joining;

    public record MemberAnswer(Member member) {}

    public record MemberList(List<Member> members, @Nullable String cursor) {
        static MemberList of(Page<Member> page) {
            return new MemberList(page.items(), page.cursor());
        }
    }

    MemberResource(Visits visits, Seats seats, Joining joining) {
        this.visits = visits;
        this.seats = seats;
        this.joining = joining;
    }

    @POST
    @Path("{did}/members/join")
    @Operation(operationId = "joinCommunity", summary = "Join a community, or ask to")
    public Uni<MemberAnswer> join(@RestPath String did) {
        return visits.to(did, COMMUNITY_WRITE)
                .chain(visit -> joining.join(visit.community(), visit.actor()))
                .map(MemberAnswer::new);
    }

    @POST
    @Path("{did}/members/leave")
    @Operation(operationId = "leaveCommunity", summary = "Leave a community, or withdraw a request to join")
    public Uni<Done> leave(@RestPath String did) {
        return visits.to(did, COMMUNITY_WRITE)
                .chain(visit -> joining.leave(visit.community(), visit.actor()))
                .replaceWith(Done.saying("Left the community."));
    }

    @GET
    @Path("{did}/members")
    @Operation(operationId = "getMembers", summary = "List a community's members, newest first")
    public Uni<MemberList> members(@RestPath String did, @BeanParam PageRequest page) {
        return visits.to(did, COMMUNITY_READ)
                .chain(visit -> seats.list(visit.community(), MemberStatus.ACTIVE, page))
                .map(MemberList::of);
    }

    @GET
    @Path("{did}/members/pending")
    @Operation(operationId = "getPendingMembers", summary = "List the requests to join, newest first")
    public Uni<MemberList> pending(@RestPath String did, @BeanParam PageRequest page) {
        return visits.to(did, COMMUNITY_READ, MANAGE_MEMBERS)
                .chain(visit -> seats.list(visit.community(), MemberStatus.PENDING, page))
                .map(MemberList::of);
    }
}
