package io.gatehouse.webhook.intake;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.CloudEvent;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.input.IgnoredFields;
import io.gatehouse.common.publishing.Event;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Puts a request on the erasures topic, so that it is made again after a restore like any other. */
@Path("/api/v1/events/erasures")
@Cancellable(false)
@Tag(name = "Events")
public class ErasureResource {

    private final KafkaSender kafka;
    private final Codec codec;
    private final Clock clock;
    private final CurrentCaller caller;

    public record EventsToErase(
            @Schema(description = "Erases the events that have this among their `erasureKeys`. Send it or `subject`.")
            @Nullable
            String key,

            @Schema(description = "Erases the events with exactly this subject. Send it or `key`.") @Nullable
            String subject,

            @Schema(description = "Narrows it to the events whose data, as it was published, holds this text.")
            @Nullable
            String containing,

            @Schema(description = "Whose events are meant. Default: the caller's. Only an operator can name another.")
            @Nullable
            String source) {}

    public record ErasureAccepted(
            @Schema(description = "The id of the request on the erasures topic.") @NotNull
            String id,

            @Schema(description = "The source whose events are erased.") @NotNull
            String source,

            @Schema(description = "Events after this time are kept.") @NotNull
            Instant until) {}

    ErasureResource(KafkaSender kafka, Codec codec, Clock clock, CurrentCaller caller) {
        this.kafka = kafka;
        this.codec = codec;
        this.clock = clock;
        this.caller = caller;
    }

    @POST
    @RolesAllowed({CallerRole.OPERATOR, CallerRole.APP})
    @ResponseStatus(202)
    @Operation(
            summary = "Erase published events",
            operationId = "eraseEvents",
            description = "The events up to now with a key or a subject leave every app's event log, and are no longer"
                    + " sent or replayed. It cannot be undone. An app can erase only what it has published.")
    @APIResponse(responseCode = "202", description = "Kafka has the request")
    public Uni<ErasureAccepted> erase(@NotNull EventsToErase body, HttpServerRequest http) {
        // One that was meant to narrow the request would leave it wider, and it cannot be undone.
        List<String> unknown = IgnoredFields.in(http.response().headers());
        if (!unknown.isEmpty()) {
            throw ApiException.invalid(
                    unknown.get(0), "is not known. An erasure takes key, subject, containing and source");
        }
        Caller asking = caller.get();
        String own = Event.sourceOf(asking);
        String source = body.source() == null ? own : body.source();
        Change request = new Erasure(body.key(), body.subject(), body.containing(), source).asChange();
        if (asking instanceof Caller.App && !source.equals(own)) {
            throw ApiException.forbidden("not_own_source", "An app may erase only the events of " + own + ".");
        }
        CloudEvent event = new CloudEvent(
                "1.0",
                Ids.next().toString(),
                own,
                request.type(),
                request.subject(),
                clock.instant(),
                "application/json",
                null,
                null,
                codec.tree(request.data()));
        return kafka.send(request.topic(), request.subject(), codec.bytes(event))
                .replaceWith(new ErasureAccepted(event.id(), source, event.time()));
    }
}
