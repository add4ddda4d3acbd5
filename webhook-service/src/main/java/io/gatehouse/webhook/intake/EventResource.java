package io.gatehouse.webhook.intake;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.publishing.EventAccepted;
import io.gatehouse.common.publishing.EventToPublish;
import io.gatehouse.common.publishing.Publisher;
import io.gatehouse.webhook.events.EventLog;
import io.gatehouse.webhook.events.LoggedEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/events")
@Cancellable(false)
@Tag(name = "Events")
public class EventResource {

    private final Publisher publisher;
    private final EventLog log;
    private final CurrentCaller caller;

    public record EventList(
            @Schema(description = "The events after the cursor, oldest first.") @NotNull
            List<Event> events,

            @Schema(description = "Pass it as `cursor`, now or later, to get what follows. It is always there.")
            @NotNull
            String cursor) {}

    EventResource(Publisher publisher, EventLog log, CurrentCaller caller) {
        this.publisher = publisher;
        this.log = log;
        this.caller = caller;
    }

    /** A gateway passes the call on only if it may not write to Kafka itself, or is of an earlier release. */
    @POST
    @RolesAllowed({CallerRole.OPERATOR, CallerRole.APP})
    @ResponseStatus(202)
    @Operation(
            summary = "Publish an event",
            operationId = "publishEvent",
            description = "It reaches the webhooks and the event log of each app in its audience."
                    + " An app can publish only the types marked `partnersMayPublish`.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = EventToPublish.class)))
    @APIResponse(responseCode = "202", description = "Kafka has the event")
    public Uni<EventAccepted> publish(byte[] body, HttpServerRequest http) {
        return publisher.publish(Event.sourceOf(caller.get()), body, FieldNames.of(http));
    }

    @GET
    @RolesAllowed(CallerRole.APP)
    @Operation(
            summary = "Read the events addressed to this app, oldest first",
            operationId = "listEvents",
            description = "Poll this in place of a webhook, or beside one. It goes back 30 days by default."
                    + " A page can be short, so read until one is empty.")
    public Uni<EventList> list(@BeanParam PageRequest page) {
        long after = LoggedEvent.positionOf(page.cursor());
        Caller.App key = (Caller.App) caller.get();
        return log.after(key.id(), EventAccess.of(key), EventLog.View.NATIVE, after, page.size())
                .map(found -> new EventList(
                        found.stream().map(LoggedEvent::event).toList(),
                        found.isEmpty()
                                ? Long.toString(after)
                                : found.get(found.size() - 1).cursor()));
    }
}
