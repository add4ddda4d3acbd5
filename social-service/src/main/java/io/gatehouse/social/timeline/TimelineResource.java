package io.gatehouse.social.timeline;

import static io.gatehouse.social.callers.Capability.POST_READ;
import static io.gatehouse.social.callers.Capability.POST_WRITE;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.visibility.Switch;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class TimelineResource {
    private final Callers callers;
    private final Profiles profiles;
    private final Posting posting;
    private final Timelines timelines;
    private final Codec codec;

    public record PostAnswer(Post post) {}

    public record PostList(List<Post> posts, @Nullable String cursor) {}

    public record ReplyList(List<Post> replies, @Nullable String cursor) {}

    public record ActivityAnswer(Activity activity) {}

    public record ActivityList(
            List<Activity> activities, @Nullable String cursor) {}

    public record Feed(List<FeedItem> feed, @Nullable String cursor) {}

    TimelineResource(Callers callers, Profiles profiles, Posting posting, Timelines timelines, Codec codec) {
        this.callers = callers;
        this.profiles = profiles;
        this.posting = posting;
        this.timelines = timelines;
        this.codec = codec;
    }

    @POST
    @Path("posts")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The post")
    @Operation(operationId = "createPost", summary = "Post, or reply to a post")
    public Uni<PostAnswer> post(@NotNull NewPost request) {
        return callers.with(POST_WRITE)
                .chain(actor -> posting.post(actor, request))
                .map(PostAnswer::new);
    }

    @GET
    @Path("posts/{postId}")
    @Operation(operationId = "getPost", summary = "Read a post")
    public Uni<PostAnswer> get(@RestPath String postId) {
        return callers.with(POST_READ)
                .chain(actor -> timelines.get(EntryKind.POST.idIn(postId), EntryKind.POST, actor))
                .map(entry -> new PostAnswer(entry.asPost(codec)));
    }

    @DELETE
    @Path("posts/{postId}")
    @Operation(operationId = "deletePost", summary = "Delete one of your posts")
    public Uni<Done> delete(@RestPath String postId) {
        return callers.with(POST_WRITE)
                .chain(actor -> posting.delete(actor, EntryKind.POST.idIn(postId)))
                .replaceWith(Done.saying("Post deleted."));
    }

    @GET
    @Path("posts/{postId}/replies")
    @Operation(operationId = "getReplies", summary = "List the replies to a post, newest first")
    public Uni<ReplyList> replies(@RestPath String postId, @BeanParam PageRequest page) {
        return callers.with(POST_READ)
                .chain(actor -> timelines
                        .get(EntryKind.POST.idIn(postId), EntryKind.POST, actor)
                        .chain(post -> timelines.repliesTo(post.id(), actor, page)))
                .map(found -> new ReplyList(found.map(entry -> entry.asPost(codec)), found.cursor()));
    }

    @GET
    @Path("profiles/{user}/posts")
    @Operation(operationId = "getPosts", summary = "List a user's posts from all apps, newest first")
    public Uni<PostList> posts(@RestPath String user, @BeanParam PageRequest page) {
        return timeline(user, EntryKind.POST, page)
                .map(found -> new PostList(found.map(entry -> entry.asPost(codec)), found.cursor()));
    }

    @POST
    @Path("activities")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The activity")
    @Operation(operationId = "createActivity", summary = "Record something that the user did")
    public Uni<ActivityAnswer> record(@NotNull NewActivity request) {
        return callers.with(POST_WRITE)
                .chain(actor -> posting.record(actor, request))
                .map(ActivityAnswer::new);
    }

    @GET
    @Path("profiles/{user}/activity")
    @Operation(operationId = "getActivity", summary = "List what a user did in all apps, newest first")
    public Uni<ActivityList> activity(@RestPath String user, @BeanParam PageRequest page) {
        return timeline(user, EntryKind.ACTIVITY, page)
                .map(found -> new ActivityList(found.map(entry -> entry.asActivity(codec)), found.cursor()));
    }

    @GET
    @Path("feed")
    @Operation(
            operationId = "getFeed",
            summary = "List the posts, activities and megaphones of those you follow, newest first")
    public Uni<Feed> feed(@BeanParam PageRequest page) {
        return callers.with(POST_READ)
                .chain(actor -> timelines.feed(actor, page))
                .map(found -> new Feed(found.map(entry -> FeedItem.of(entry, codec)), found.cursor()));
    }

    private Uni<Page<Entry>> timeline(String name, EntryKind kind, PageRequest page) {
        return callers.with(POST_READ)
                .chain(actor ->
                        profiles.list(name, actor, Switch.ACTIVITY, user -> timelines.of(user, kind, actor, page)));
    }
}
