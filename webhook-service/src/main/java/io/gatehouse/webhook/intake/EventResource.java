package io.gatehouse.webhook.intake;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.webhook.events.Event;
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
import org.jspecify.annotations.Nullable;

@Path("/api/v1/events")
@Cancellable(false)
@Tag(name = "Events")
public class EventResource {

    private final Publisher publisher;
    private final EventLog log;
    private final CurrentCaller caller;

    /** Describes the body, which is read as bytes so that the data keeps them. */
    public record EventToPublish(
            @Schema(description = "Your own id for it, which makes a repeated call harmless. Default: a new UUID.")
            @Nullable
            String id,

            @Schema(description = "A type in the catalog, such as `member.joined`.") @NotNull
            String type,

            @Schema(
                    description = "Who may see it: any of `public`, `app:<appId>` and `user:<UUID or DID>`,"
                            + " separated by commas.")
            @NotNull
            String audience,

            @Schema(description = "The ids of apps to leave out, separated by commas.") @Nullable
            String excludeApps,

            @Schema(description = "The ids of the only apps that may see it, separated by commas. Empty admits none.")
            @Nullable
            String onlyApps,

            @Schema(description = "The DID of the community that it happened in. Webhooks can filter on it.") @Nullable
            String communityDid,

            @Schema(
                    description = "What it is about, in at most 2,048 characters."
                            + " Webhooks can filter on it, and keep its order.")
            @Nullable
            String subject,

            @Schema(
                    description = "Up to 16 keys by which it can be erased, such as `user:42`, separated by commas."
                            + " No partner sees them.")
            @Nullable
            String erasureKeys,

            @Schema(
                    required = true,
                    description = "Any JSON value of up to 256 KiB and 64 levels. It is delivered byte for byte.")
            Object data) {}

    public record EventAccepted(
            @Schema(description = "The event's id: yours, or the one that was made for it.") @NotNull
            String id) {}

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
        return publisher.publish(caller.get(), body, FieldNames.of(http)).map(EventAccepted::new);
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
