package io.gatehouse.social.timeline;

import static io.gatehouse.social.callers.Capability.POST_READ;
import static io.gatehouse.social.callers.Capability.POST_WRITE;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.visibility.Switch;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class TimelineResource {
    private static final String ID_DESCRIPTION = "The post's `id`, from its creation, a list or the feed.";

    private final Callers callers;
    private final Profiles profiles;
    private final OwnProfiles ownProfiles;
    private final Posting posting;
    private final PostDeletion deletion;
    private final Timelines timelines;
    private final Codec codec;

    public record PostAnswer(
            @Schema(description = "The post, with its author.")
            Post post) {}

    public record PostList(
            @Schema(description = "The user's posts and replies, newest first.")
            List<Post> posts,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record ReplyList(
            @Schema(description = "The direct replies, newest first.")
            List<Post> replies,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record ActivityAnswer(
            @Schema(description = "The activity as it was recorded.")
            Activity activity) {}

    public record ActivityList(
            @Schema(description = "The user's activities, newest first.")
            List<Activity> activities,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record Feed(
            @Schema(description = "The feed's items, newest first.")
            List<FeedItem> feed,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    TimelineResource(
            Callers callers,
            Profiles profiles,
            OwnProfiles ownProfiles,
            Posting posting,
            PostDeletion deletion,
            Timelines timelines,
            Codec codec) {
        this.callers = callers;
        this.profiles = profiles;
        this.ownProfiles = ownProfiles;
        this.posting = posting;
        this.deletion = deletion;
        this.timelines = timelines;
        this.codec = codec;
    }

    @POST
    @Path("posts")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The post")
    @Operation(
            operationId = "createPost",
            summary = "Post, or reply to a post",
            description = "Unless it is anonymous, it appears in followers' feeds in every app."
                    + " A reply notifies the other post's author. Apps need `post.write`.")
    public Uni<PostAnswer> post(@NotNull NewPost request) {
        return callers.with(POST_WRITE)
                .chain(actor -> posting.post(actor, request))
                .map(PostAnswer::new);
    }

    @GET
    @Path("posts/{postId}")
    @PermitAll
    @Operation(
            operationId = "getPost",
            summary = "Read a post",
            description = "One that its author hides gets 404, like one that does not exist. Apps need `post.read`.")
    public Uni<PostAnswer> get(@RestPath @Parameter(description = ID_DESCRIPTION) String postId) {
        return callers.anyoneWith(POST_READ)
                .chain(actor -> timelines.get(EntryKind.POST.idIn(postId), EntryKind.POST, actor))
                .map(entry -> new PostAnswer(entry.asPost(codec)));
    }

    @DELETE
    @Path("posts/{postId}")
    @Operation(
            operationId = "deletePost",
            summary = "Delete one of your posts, or as an operator, anyone's",
            description = "Its megaphones, upvotes and events go with it, and replies to it stay."
                    + " An app can delete only the anonymous posts that it made. Apps need `post.write`.")
    public Uni<Done> delete(@RestPath @Parameter(description = ID_DESCRIPTION) String postId) {
        return callers.with(POST_WRITE)
                .chain(actor -> deletion.delete(actor, EntryKind.POST.idIn(postId)))
                .replaceWith(Done.saying("Post deleted."));
    }

    @GET
    @Path("posts/{postId}/replies")
    @PermitAll
    @Operation(
            operationId = "getReplies",
            summary = "List the replies to a post, newest first",
            description = "Only direct replies are listed, less those that their authors hide. Apps need `post.read`.")
    public Uni<ReplyList> replies(
            @RestPath @Parameter(description = ID_DESCRIPTION) String postId, @BeanParam PageRequest page) {
        return callers.anyoneWith(POST_READ)
                .chain(actor -> timelines
                        .get(EntryKind.POST.idIn(postId), EntryKind.POST, actor)
                        .chain(post -> timelines.repliesTo(post.id(), actor, page)))
                .map(found -> new ReplyList(found.map(entry -> entry.asPost(codec)), found.cursor()));
    }

    @GET
    @Path("profiles/{user}/posts")
    @PermitAll
    @Operation(
            operationId = "getPosts",
            summary = "List a user's posts from all apps, newest first",
            description =
                    "It is empty if the user hides their activity. Only their own session sees their anonymous posts in it."
                            + " Apps need `post.read`.")
    public Uni<PostList> posts(
            @RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user, @BeanParam PageRequest page) {
        return callers.anyoneWith(POST_READ)
                .chain(actor -> profiles.list(user, actor, Switch.ACTIVITY, id -> timelines.postsOf(id, actor, page)))
                .map(found -> new PostList(found.map(entry -> entry.asPost(codec)), found.cursor()));
    }

    @POST
    @Path("activities")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The activity")
    @Operation(
            operationId = "createActivity",
            summary = "Record something that the user did",
            description = "It appears in followers' feeds. With `notify`, they are also notified, in the background."
                    + " Apps need `post.write`.")
    public Uni<ActivityAnswer> record(@NotNull NewActivity request) {
        return callers.with(POST_WRITE)
                .chain(actor -> posting.record(actor, request))
                .map(ActivityAnswer::new);
    }

    @GET
    @Path("profiles/{user}/activity")
    @PermitAll
    @Operation(
            operationId = "getActivity",
            summary = "List what a user did in all apps, newest first",
            description = "Posts are not in it. It is empty if the user hides their activity. Apps need `post.read`.")
    public Uni<ActivityList> activity(
            @RestPath @Parameter(description = Profiles.USER_DESCRIPTION) String user, @BeanParam PageRequest page) {
        return callers.anyoneWith(POST_READ)
                .chain(actor -> profiles.list(
                        user, actor, Switch.ACTIVITY, id -> timelines.of(id, EntryKind.ACTIVITY, actor, page)))
                .map(found -> new ActivityList(found.map(entry -> entry.asActivity(codec)), found.cursor()));
    }

    @GET
    @Path("feed")
    @Operation(
            operationId = "getFeed",
            summary = "List the posts, activities and megaphones of those you follow, newest first",
            description = "An app sees only the megaphones that target it. Apps need `post.read`.")
    public Uni<Feed> feed(@BeanParam PageRequest page) {
        return callers.with(POST_READ)
                .call(actor -> ownProfiles.requireShown(actor, Shown.PROFILE))
                .chain(actor -> timelines.feed(actor, page))
                .map(found -> new Feed(found.map(entry -> FeedItem.of(entry, codec)), found.cursor()));
    }
}
