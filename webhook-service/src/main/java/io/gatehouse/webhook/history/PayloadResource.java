package io.gatehouse.webhook.history;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.webhook.events.CurrentCopies;
import io.gatehouse.webhook.subscriptions.Ownership;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/webhooks")
@Cancellable(false)
@RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
@Tag(name = "Webhooks")
public class PayloadResource {
    private final Ownership ownership;
    private final Payloads payloads;
    private final CurrentCopies copies;
    private final CurrentCaller caller;

    PayloadResource(Ownership ownership, Payloads payloads, CurrentCopies copies, CurrentCaller caller) {
        this.copies = copies;
        this.ownership = ownership;
        this.payloads = payloads;
        this.caller = caller;
    }

    @GET
    @Path("/{id}/deliveries/{deliveryId}/event")
    @Operation(
            summary = "Read the event that a delivery carries",
            operationId = "getDeliveryEvent",
            description = "An event that is past retention, or that the caller may not see now,"
                    + " gets 404 `event_not_available`.")
    public Uni<Event> event(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestPath @Parameter(description = Delivery.ID_DESCRIPTION) String deliveryId,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId) {
        Caller asking = caller.get();
        return ownership
                .webhook(asking, appId, id)
                .call(copies::leased)
                .chain(owned -> payloads.of(owned.webhook().queue(), EventAccess.of(asking), deliveryId));
    }
}
