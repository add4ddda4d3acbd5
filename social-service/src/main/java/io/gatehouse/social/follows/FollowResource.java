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
import jakarta.annotation.security.PermitAll;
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
            @Schema(
                    description = "True hides the follow from everyone else, the followee included."
                            + " Left out, it stays as it is, or is open if new.")
            @JsonProperty("private")
            @Nullable
            Boolean secret) {}

    public record FollowerList(
            @Schema(description = "Those who follow the user, newest first.")
            List<Follow> followers,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record FollowingList(
            @Schema(description = "Those whom the user follows, newest first.")
            List<Follow> following,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record FriendList(
            @Schema(description = "Those whom the user follows and who follow back, newest first.")
            List<Follow> friends,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    FollowResource(Callers callers, Profiles profiles, Following following, FollowLists lists) {
        this.callers = callers;
        this.profiles = profiles;
        this.following = following;
        this.lists = lists;
    }

    @PUT
    @Path("follows/{user}")
    @Operation(
            operationId = "follow",
            summary = "Follow a user, openly or privately",
            description = "It is safe to repeat. An open follow notifies the followee. Apps need `graph.write`.")
    public Uni<Done> follow(
            @RestPath @Parameter(description = "Whom to follow: a UUID, a DID or a handle.") String user,
            @NotNull FollowRequest request) {
        return callers.with(GRAPH_WRITE)
                .chain(actor -> following.follow(actor, user, request.secret()))
                .replaceWith(Done.saying("Following."));
    }

    @DELETE
    @Path("follows/{user}")
    @Operation(
            operationId = "unfollow",
            summary = "Stop following a user",
            description = "It succeeds even if there was no follow. Apps need `graph.write`.")
    public Uni<Done> unfollow(
            @RestPath @Parameter(description = "Whom to stop following: a UUID, a DID or a handle.") String user) {
        return callers.with(GRAPH_WRITE)
                .chain(actor -> following.unfollow(actor, user))
                .replaceWith(Done.saying("Not following."));
    }

    @GET
    @PermitAll
    @Path("profiles/{user}/followers")
    @Operation(
            operationId = "getFollowers",
            summary = "List who follows a user, newest first",
            description = "It leaves out others' private follows, and is empty if the user hides their followers."
                    + " Apps need `graph.read`.")
    public Uni<FollowerList> followers(
            @RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user, @BeanParam PageRequest page) {
        return list(user, Relation.FOLLOWERS, page).map(found -> new FollowerList(found.items(), found.cursor()));
    }

    @GET
    @PermitAll
    @Path("profiles/{user}/following")
    @Operation(
            operationId = "getFollowing",
            summary = "List whom a user follows, newest first",
            description = "It leaves out others' private follows, and is empty if the user hides their followers."
                    + " Apps need `graph.read`.")
    public Uni<FollowingList> following(
            @RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user, @BeanParam PageRequest page) {
        return list(user, Relation.FOLLOWING, page).map(found -> new FollowingList(found.items(), found.cursor()));
    }

    @GET
    @PermitAll
    @Path("profiles/{user}/friends")
    @Operation(
            operationId = "getFriends",
            summary = "List those who follow a user and are followed back",
            description = "A private follow back does not count. It is empty if the user hides their followers."
                    + " Apps need `graph.read`.")
    public Uni<FriendList> friends(
            @RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user, @BeanParam PageRequest page) {
        return list(user, Relation.FRIENDS, page).map(found -> new FriendList(found.items(), found.cursor()));
    }

    private Uni<Page<Follow>> list(String name, Relation relation, PageRequest page) {
        return callers.anyoneWith(GRAPH_READ)
                .chain(actor ->
                        profiles.list(name, actor, Switch.FOLLOWERS, user -> lists.of(user, relation, actor, page)));
    }
}
