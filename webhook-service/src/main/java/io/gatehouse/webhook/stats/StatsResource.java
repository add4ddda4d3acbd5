package io.gatehouse.webhook.stats;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.webhook.subscriptions.Ownership;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/webhooks")
@Cancellable(false)
public class StatsResource {
    private final Ownership ownership;
    private final Stats stats;
    private final CurrentCaller caller;

    StatsResource(Ownership ownership, Stats stats, CurrentCaller caller) {
        this.ownership = ownership;
        this.stats = stats;
        this.caller = caller;
    }

    @GET
    @Path("/{id}/stats")
    @RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
    @Tag(name = "Webhooks")
    @Operation(
            summary = "Count a webhook's deliveries over the last hour, day (the default), week or month",
            operationId = "getDeliveryStats",
            description = "Each delivery is counted by when it was queued, and by the state that it is in now.")
    public Uni<Timeline> timeline(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId,
            @RestQuery
                    @Parameter(
                            description =
                                    "How far back to count. Its buckets are of 2 minutes, an hour, 6 hours or a day."
                                            + " Default: `day`.")
                    @Schema(enumeration = {"hour", "day", "week", "month"})
                    @Nullable
                    String period) {
        return ownership
                .webhook(caller.get(), appId, id)
                .chain(owned -> stats.timeline(owned.webhook().id(), Period.named(period)));
    }
}
