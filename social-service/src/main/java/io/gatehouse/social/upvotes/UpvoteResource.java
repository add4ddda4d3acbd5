package io.gatehouse.social.upvotes;

import static io.gatehouse.social.callers.Capability.POST_WRITE;

import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.timeline.EntryKind;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class UpvoteResource {

    private static final String ID_DESCRIPTION = "The post's `id`.";

    private final Callers callers;
    private final Upvotes upvotes;

    UpvoteResource(Callers callers, Upvotes upvotes) {
        this.callers = callers;
        this.upvotes = upvotes;
    }

    @POST
    @Path("posts/{postId}/upvote")
    @Operation(
            operationId = "upvotePost",
            summary = "Upvote another user's post",
            description =
                    "Each user counts once, so it is safe to repeat. The author is notified, and is not told who voted."
                            + " Apps need `post.write`.")
    public Uni<Upvotes.UpvoteCount> upvote(@RestPath @Parameter(description = ID_DESCRIPTION) String postId) {
        return set(postId, true);
    }

    @DELETE
    @Path("posts/{postId}/upvote")
    @Operation(
            operationId = "withdrawUpvote",
            summary = "Take back your upvote",
            description = "The karma that it earned stays, and voting again earns none. Apps need `post.write`.")
    public Uni<Upvotes.UpvoteCount> withdraw(@RestPath @Parameter(description = ID_DESCRIPTION) String postId) {
        return set(postId, false);
    }

    private Uni<Upvotes.UpvoteCount> set(String postId, boolean stands) {
        return callers.with(POST_WRITE).chain(actor -> upvotes.set(actor, EntryKind.POST.idIn(postId), stands));
    }
}
