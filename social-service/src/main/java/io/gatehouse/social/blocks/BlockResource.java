package io.gatehouse.social.blocks;

import static io.gatehouse.social.callers.Capability.GRAPH_WRITE;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.social.callers.Callers;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class BlockResource {

    private static final String USER_DESCRIPTION = "The other user: a UUID, a DID or a handle.";

    private final Callers callers;
    private final Blocks blocks;

    public record BlockList(
            @Schema(description = "Those whom the user blocks, newest first.")
            List<Block> blocks,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    BlockResource(Callers callers, Blocks blocks) {
        this.callers = callers;
        this.blocks = blocks;
    }

    @PUT
    @Path("blocks/{user}")
    @Operation(
            operationId = "blockUser",
            summary = "Block a user, in every app",
            description = "It ends the follows between the two, and hides each from the other. It is safe to repeat."
                    + " Apps need `graph.write`.")
    public Uni<Done> block(@RestPath @Parameter(description = USER_DESCRIPTION) String user) {
        return callers.with(GRAPH_WRITE)
                .chain(actor -> blocks.block(actor, user))
                .replaceWith(Done.saying("Blocked."));
    }

    @DELETE
    @Path("blocks/{user}")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "unblockUser",
            summary = "Stop blocking a user",
            description = "It succeeds even if there was no block. No follow comes back.")
    public Uni<Done> unblock(@RestPath @Parameter(description = USER_DESCRIPTION) String user) {
        return callers.inOwnSession()
                .chain(actor -> blocks.unblock(actor, user))
                .replaceWith(Done.saying("Not blocked."));
    }

    @GET
    @Path("blocks")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "getBlocks",
            summary = "List whom you block, newest first",
            description = "Blocks outlive both profiles.")
    public Uni<BlockList> list(@BeanParam PageRequest page) {
        return callers.inOwnSession()
                .chain(actor -> blocks.of(actor.id(), page))
                .map(found -> new BlockList(found.items(), found.cursor()));
    }
}
