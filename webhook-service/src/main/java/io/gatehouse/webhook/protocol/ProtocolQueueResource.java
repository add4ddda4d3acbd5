package io.gatehouse.webhook.protocol;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.delivery.ProtocolDelivery;
import io.gatehouse.webhook.delivery.Replays;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.history.Delivery;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/protocol/apps/{appId}")
@Cancellable(false)
@RolesAllowed(CallerRole.APP)
@Tag(name = "Protocol")
public class ProtocolQueueResource {

    private final ProtocolWebhooks webhooks;
    private final ProtocolHistory deliveries;
    private final StatusCounter counter;
    private final Replays replays;
    private final Dispatcher dispatcher;
    private final CurrentCaller caller;
    private final Clock clock;

    public record ProtocolBatch(
            @Schema(description = "The most deliveries to take. Default: 25.") @Min(1) @Max(100) @Nullable
            Integer limit) {

        int size() {
            return requireNonNullElse(limit, 25);
        }
    }

    public record ProtocolReplay(
            @Schema(description = "The delivery, which keeps its id.") @NotNull
            UUID deliveryId,

            @Schema(description = "The app that the subscription belongs to.") @NotNull
            AppId appId,

            @Schema(description = "The subscription that it goes to.") @NotNull
            UUID subscriptionId,

            @Schema(description = "Always `dead_lettered`.") @NotNull
            DeliveryStatus previousStatus,

            @Schema(description = "Always `queued`.") @NotNull
            DeliveryStatus status,

            @Schema(description = "How many attempts were made before this replay.")
            int attemptCount,

            @Schema(description = "When it was queued again.") @NotNull
            Instant replayedAt,

            @Schema(description = "The same as `replayedAt`, since it is due at once.") @NotNull
            Instant nextAttemptAt) {}

    public record ProtocolBatchReplay(
            @Schema(description = "The app whose dead letters were queued.") @NotNull
            AppId appId,

            @Schema(description = "How many were queued. 0 when none is left that can be sent.")
            int replayedCount,

            @Schema(description = "When they were queued again.") @NotNull
            Instant replayedAt,

            @Schema(description = "The deliveries that were queued.") @NotNull
            List<UUID> deliveryIds) {}

    public record ProtocolDispatch(
            @Schema(description = "Always `protocol-webhooks`.") @NotNull
            String queueName,

            @Schema(description = "Always `RunProtocolWebhookDeliveries`.") @NotNull
            String jobName,

            @Schema(description = "The app whose queues were woken.") @NotNull
            AppId appId,

            @Schema(description = "The request's `limit`. It does not bound what the workers send.")
            int limit,

            @Schema(description = "When the workers were woken.") @NotNull
            Instant enqueuedAt) {}

    ProtocolQueueResource(
            ProtocolWebhooks webhooks,
            ProtocolHistory deliveries,
            StatusCounter counter,
            Replays replays,
            Dispatcher dispatcher,
            CurrentCaller caller,
            Clock clock) {
        this.webhooks = webhooks;
        this.deliveries = deliveries;
        this.counter = counter;
        this.replays = replays;
        this.dispatcher = dispatcher;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Path("/delivery-queue")
    @Operation(
            summary = "Inspect the delivery queue",
            operationId = "protocolInspectQueue",
            description = "It counts the deliveries of all the app's webhooks by state, and lists up to 100 of them.")
    public Uni<Success<ProtocolQueue>> inspect(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @RestQuery @Parameter(description = ProtocolHistory.CURSOR_DESCRIPTION) @Nullable String cursor) {
        return within(
                appId,
                scope -> deliveries
                        .list(scope, cursor)
                        .chain(listed -> counter.of(scope.app())
                                .map(counts -> ProtocolQueue.of(scope.app(), clock.instant(), counts, listed))));
    }

    @POST
    @Path("/deliveries/{id}/replay")
    @Operation(
            summary = "Queue a dead letter again",
            operationId = "protocolReplayDelivery",
            description = "It gets a fresh retry schedule."
                    + " A delivery that is no dead letter, or whose event is too old or hidden, gets 409.")
    public Uni<Success<ProtocolReplay>> replay(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @RestPath @Parameter(description = Delivery.ID_DESCRIPTION) String id) {
        return within(appId, scope -> deliveries.require(scope, id).chain(delivery -> replay(scope.app(), delivery)));
    }

    @POST
    @Path("/delivery-queue/replay-dead-lettered")
    @Operation(
            summary = "Queue the oldest dead letters again",
            operationId = "protocolReplayDeadLetters",
            description = "It passes over those whose event is too old, or that the app may no longer see.")
    public Uni<Success<ProtocolBatchReplay>> replayDeadLetters(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId, @NotNull @Valid ProtocolBatch batch) {
        return within(
                appId,
                scope -> replays.replayOldestInProtocol(scope.app(), scope.ids(), batch.size())
                        .call(() -> dispatcher.wake(scope.app()))
                        .map(ids -> new ProtocolBatchReplay(scope.app(), ids.size(), clock.instant(), ids)));
    }

    @POST
    @Path("/delivery-queue/dispatch")
    @Operation(
            summary = "Wake the workers",
            operationId = "protocolDispatchQueue",
            description = "It answers at once. Deliveries are sent without this call too.")
    public Uni<Success<ProtocolDispatch>> dispatch(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId, @NotNull @Valid ProtocolBatch batch) {
        return within(
                appId,
                scope -> dispatcher
                        .wake(scope.app())
                        .replaceWith(new ProtocolDispatch(
                                "protocol-webhooks",
                                "RunProtocolWebhookDeliveries",
                                scope.app(),
                                batch.size(),
                                clock.instant())));
    }

    @POST
    @Path("/delivery-queue/run")
    @Operation(
            summary = "Send what is due now, and wait for the results",
            operationId = "protocolRunQueue",
            description = "Deliveries are sent without this call too, so it often finds none."
                    + " A retry that is not yet due stays waiting.")
    public Uni<Success<ProtocolRun>> run(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId, @NotNull @Valid ProtocolBatch batch) {
        return within(
                appId,
                scope -> dispatcher
                        .runNow(scope.app(), queue -> scope.ids().contains(queue.webhookId()), batch.size())
                        .map(results -> ProtocolRun.of(results, clock.instant())));
    }

    private <T> Uni<Success<T>> within(String appId, Function<ProtocolWebhooks.Scope, Uni<T>> work) {
        return webhooks.of(caller.get(), appId).chain(work::apply).map(Success::of);
    }

    private Uni<ProtocolReplay> replay(AppId app, ProtocolDelivery delivery) {
        if (delivery.status() != DeliveryStatus.DEAD_LETTERED) {
            throw ApiException.conflict("not_dead_lettered", "Only a dead letter can be replayed here.");
        }
        return replays.replayDeadLetter(app, delivery.deliveryId()).map(queued -> {
            if (!queued) {
                throw Delivery.notReplayable();
            }
            dispatcher.wake(List.of(new WebhookQueue(delivery.subscriptionId(), app)));
            Instant now = clock.instant();
            return new ProtocolReplay(
                    delivery.deliveryId(),
                    app,
                    delivery.subscriptionId(),
                    DeliveryStatus.DEAD_LETTERED,
                    DeliveryStatus.QUEUED,
                    delivery.attemptCount(),
                    now,
                    now);
        });
    }
}
