package io.gatehouse.social.follows;

import static io.gatehouse.social.callers.Capability.GRAPH_READ;
import static io.gatehouse.social.callers.Capability.GRAPH_WRITE;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.follows.FollowLists.Relation;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.visibility.Switch;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class FollowResource {
    private final Callers callers;
    private final Profiles profiles;
    private final Following following;
    private final FollowLists lists;

    public record FollowRequest(
            @JsonProperty("private") @Nullable Boolean secret) {}

    public record FollowerList(
            List<Follow> followers, @Nullable String cursor) {}

    public record FollowingList(
            List<Follow> following, @Nullable String cursor) {}

    public record FriendList(List<Follow> friends, @Nullable String cursor) {}

    FollowResource(Callers callers, Profiles profiles, Following following, FollowLists lists) {
        this.callers = callers;
        this.profiles = profiles;
        this.following = following;
        this.lists = lists;
    }

    @PUT
    @Path("follows/{user}")
    @Operation(operationId = "follow", summary = "Follow a user, openly or privately")
    public Uni<Done> follow(@RestPath String user, @NotNull FollowRequest request) {
        return callers.with(GRAPH_WRITE)
                .chain(actor -> following.follow(actor, user, request.secret()))
                .replaceWith(Done.saying("Following."));
    }

    @DELETE
    @Path("follows/{user}")
    @Operation(operationId = "unfollow", summary = "Stop following a user")
    public Uni<Done> unfollow(@RestPath String user) {
        return callers.with(GRAPH_WRITE)
                .chain(actor -> following.unfollow(actor, user))
                .replaceWith(Done.saying("Not following."));
    }

    @GET
    @Path("profiles/{user}/followers")
    @Operation(operationId = "getFollowers", summary = "List who follows a user, newest first")
    public Uni<FollowerList> followers(@RestPath String user, @BeanParam PageRequest page) {
        return list(user, Relation.FOLLOWERS, page).map(found -> new FollowerList(found.items(), found.cursor()));
    }

    @GET
    @Path("profiles/{user}/following")
    @Operation(operationId = "getFollowing", summary = "List whom a user follows, newest first")
    public Uni<FollowingList> following(@RestPath String user, @BeanParam PageRequest page) {
        return list(user, Relation.FOLLOWING, page).map(found -> new FollowingList(found.items(), found.cursor()));
    }

    @GET
    @Path("profiles/{user}/friends")
    @Operation(operationId = "getFriends", summary = "List those who follow a user and are followed back")
    public Uni<FriendList> friends(@RestPath String user, @BeanParam PageRequest page) {
        return list(user, Relation.FRIENDS, page).map(found -> new FriendList(found.items(), found.cursor()));
    }

    private Uni<Page<Follow>> list(String name, Relation relation, PageRequest page) {
        return callers.with(GRAPH_READ)
                .chain(actor ->
                        profiles.list(name, actor, Switch.FOLLOWERS, user -> lists.of(user, relation, actor, page)));
    }
}
