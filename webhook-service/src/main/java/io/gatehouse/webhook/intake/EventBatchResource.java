package io.gatehouse.webhook.intake;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.publishing.EventToPublish;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/events/batch")
@Cancellable(false)
@Tag(name = "Events")
public class EventBatchResource {

    private final BatchPublisher publisher;
    private final CurrentCaller caller;

    /** Describes the body, which is read as bytes so that the data keeps them. */
    public record EventsToPublish(
            @Schema(description = "The events, in their order.", minItems = 1, maxItems = BatchPublisher.MOST_EVENTS)
            @NotNull
            List<EventToPublish> events) {}

    public record PublishResults(
            @Schema(description = "One for each event, in the same order.") @NotNull
            List<BatchPublisher.PublishResult> results) {}

    EventBatchResource(BatchPublisher publisher, CurrentCaller caller) {
        this.publisher = publisher;
        this.caller = caller;
    }

    @POST
    @RolesAllowed({CallerRole.OPERATOR, CallerRole.APP})
    @Operation(
            summary = "Publish up to 1,000 events",
            operationId = "publishEvents",
            description = "Each is accepted or refused by itself, as by `publishEvent`, so look at every result."
                    + " If none is accepted, the call fails as its first event did.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = EventsToPublish.class)))
    public Uni<PublishResults> publish(byte[] body, HttpServerRequest http) {
        return publisher
                .publish(Event.sourceOf(caller.get()), body, FieldNames.of(http))
                .map(PublishResults::new);
    }
}
