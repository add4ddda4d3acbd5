package io.gatehouse.social.megaphone;

import static io.gatehouse.social.callers.Capability.MEGAPHONE_WRITE;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.social.callers.Callers;
import io.gatehouse.social.timeline.EntryKind;
import io.gatehouse.social.timeline.Megaphone;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class MegaphoneResource {
    private final Callers callers;
    private final Megaphones megaphones;
    private final Downvotes downvotes;

    public record MegaphoneRequest(
            @Schema(description = "One of the user's own posts.") @NotNull
            UUID postId,

            @Schema(description = "The ids of the apps in whose feeds it appears.") @NotNull @Size(min = 1, max = 50)
            List<AppId> targetApps) {}

    public record MegaphoneAnswer(
            @Schema(description = "The new megaphone, with its post.")
            Megaphone megaphone) {}

    MegaphoneResource(Callers callers, Megaphones megaphones, Downvotes downvotes) {
        this.callers = callers;
        this.megaphones = megaphones;
        this.downvotes = downvotes;
    }

    @POST
    @Path("megaphone")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The megaphone")
    @Operation(
            operationId = "createMegaphone",
            summary = "Spend karma to put your post in your followers' feeds in some apps",
            description = "It needs 50 karma and costs 10. A user has one in 24 hours,"
                    + " and one more for each 100 karma, up to 10. Apps need `megaphone.write`.")
    public Uni<MegaphoneAnswer> sound(@NotNull @Valid MegaphoneRequest request) {
        return callers.with(MEGAPHONE_WRITE)
                .chain(actor -> megaphones.sound(
                        actor,
                        request.postId(),
                        request.targetApps().stream().distinct().toList()))
                .map(MegaphoneAnswer::new);
    }

    @POST
    @Path("megaphone/{megaphoneId}/downvote")
    @Operation(
            operationId = "downvoteMegaphone",
            summary = "Vote against a megaphone",
            description = "Each user counts once, and the author cannot vote."
                    + " Enough votes suspend the author's megaphones. Apps need `megaphone.write`.")
    public Uni<Done> downvote(
            @RestPath @Parameter(description = "The megaphone's `id`, from the feed.") String megaphoneId) {
        return callers.with(MEGAPHONE_WRITE)
                .chain(actor -> downvotes.cast(actor, EntryKind.MEGAPHONE.idIn(megaphoneId)))
                .replaceWith(Done.saying("Downvoted."));
    }
}
