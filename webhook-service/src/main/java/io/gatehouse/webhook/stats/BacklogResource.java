package io.gatehouse.webhook.stats;

import io.gatehouse.common.auth.CallerRole;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/admin/backlogs")
@Cancellable(false)
@RolesAllowed(CallerRole.OPERATOR)
@Tag(name = "Operators")
public class BacklogResource {
    private final Stats stats;

    public record BacklogList(
            @Schema(description = "The queues, longest first. Empty ones are left out.") @NotNull
            List<Backlog> backlogs) {}

    BacklogResource(Stats stats) {
        this.stats = stats;
    }

    @GET
    @Operation(
            summary = "List the 50 webhooks with the most pending deliveries",
            operationId = "listBacklogs",
            description = "It covers every app, and shows whose receivers are down or slow.")
    public Uni<BacklogList> list() {
        return stats.longestBacklogs().map(BacklogList::new);
    }
}
