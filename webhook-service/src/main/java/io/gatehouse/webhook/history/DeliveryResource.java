package io.gatehouse.webhook.history;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.webhook.delivery.Attempt;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.delivery.Replays;
import io.gatehouse.webhook.delivery.TestSends;
import io.gatehouse.webhook.events.MissedEvents;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.maintenance.Recoveries;
import io.gatehouse.webhook.subscriptions.Ownership;
import io.gatehouse.webhook.subscriptions.Subscription;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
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
@RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
@Tag(name = "Webhooks")
public class DeliveryResource {

    private final Ownership ownership;
    private final History history;
    private final Payloads payloads;
    private final Replays replays;
    private final Recoveries recoveries;
    private final TestSends tests;
    private final Dispatcher dispatcher;
    private final CurrentCaller caller;

    public record DeliveryList(
            @Schema(description = "The deliveries that match, newest first.") @NotNull
            List<Delivery> deliveries,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record DeliveryDetail(
            @Schema(description = "Where the delivery stands now.") @NotNull
            Delivery delivery,

            @Schema(description = "Its attempts, oldest first. At most the last 500.") @NotNull
            List<Attempt> attempts) {}

    public record DeliveryReplayed(
            @Schema(description = "Always true. A failure is an error answer.")
            boolean success,

            @Schema(description = "The delivery, just after it was queued again.") @NotNull
            Delivery delivery) {}

    public record TestResult(
            @Schema(description = "The test's id among the webhook's deliveries, which was sent as `webhook-id`.")
            @NotNull
            UUID deliveryId,

            @Schema(description = "What the receiver answered, or why it did not.") @NotNull
            Attempt attempt) {}

    public record TestRequest(
            @Schema(description = "A type in the catalog, whose example is sent. Default: webhook.test.") @Nullable
            String eventType) {}

    public record Recovery(
            @Schema(description = "The start of the period in which the deliveries became dead letters.") @NotNull
            Instant since,

            @Schema(description = "The end of that period. Default: now.") @Nullable
            Instant until,

            @Schema(description = "Also sends the period's events that this webhook never got.") @Nullable
            Boolean missed) {}

    public record RecoveryStarted(
            @Schema(description = "Always true. A failure is an error answer.")
            boolean success,

            @Schema(description = "The dead letters that will be sent again.")
            long count,

            @Schema(description = "The missed events that will be sent, if they were asked for.") @Nullable
            Long missedCount,

            @Schema(description = "The period has too many events to count, so more may be sent than missedCount says.")
            @Nullable
            Boolean truncated) {

        static RecoveryStarted of(Recoveries.Started started) {
            MissedEvents.Count missed = started.missed();
            return missed == null
                    ? new RecoveryStarted(true, started.deadLetters(), null, null)
                    : new RecoveryStarted(true, started.deadLetters(), missed.events(), missed.truncated());
        }
    }

    DeliveryResource(
            Ownership ownership,
            History history,
            Payloads payloads,
            Replays replays,
            Recoveries recoveries,
            TestSends tests,
            Dispatcher dispatcher,
            CurrentCaller caller) {
        this.ownership = ownership;
        this.history = history;
        this.payloads = payloads;
        this.replays = replays;
        this.recoveries = recoveries;
        this.tests = tests;
        this.dispatcher = dispatcher;
        this.caller = caller;
    }

    @GET
    @Path("/{id}/deliveries")
    @Operation(
            summary = "List or search a webhook's deliveries, newest first",
            operationId = "listDeliveries",
            description = "A delivery must match every filter that is given. The list holds no event data.")
    public Uni<DeliveryList> list(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId,
            @BeanParam DeliveryFilter filter,
            @BeanParam PageRequest request) {
        return queue(appId, id)
                .chain(queue -> history.page(List.of(queue.webhookId()), filter.checked(), request))
                .map(page -> new DeliveryList(page.items(), page.cursor()));
    }

    @GET
    @Path("/{id}/deliveries/{deliveryId}")
    @Operation(
            summary = "Read a delivery and its attempts",
            operationId = "getDelivery",
            description = "Each attempt has its time, the receiver's status and the start of its reply,"
                    + " or why it failed.")
    public Uni<DeliveryDetail> get(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestPath @Parameter(description = Delivery.ID_DESCRIPTION) String deliveryId,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId) {
        EventAccess access = EventAccess.of(caller.get());
        return queue(appId, id)
                .chain(queue -> history.require(queue.webhookId(), deliveryId)
                        .chain(delivery -> payloads.attemptsOf(queue, access, delivery)
                                .map(attempts -> new DeliveryDetail(delivery, attempts))));
    }

    @POST
    @Path("/{id}/deliveries/{deliveryId}/replay")
    @Operation(
            summary = "Send a delivery again",
            operationId = "replayDelivery",
            description = "It goes once more under the same `webhook-id`, whatever its status."
                    + " An event that is too old, or that the app may no longer see, gets 409.")
    public Uni<DeliveryReplayed> replay(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestPath @Parameter(description = Delivery.ID_DESCRIPTION) String deliveryId,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId) {
        return queue(appId, id)
                .chain(queue -> history.require(queue.webhookId(), deliveryId)
                        .chain(delivery -> replays.replay(queue.appId(), delivery.deliveryId()))
                        .invoke(DeliveryResource::requireQueued)
                        .chain(() -> history.require(queue.webhookId(), deliveryId))
                        .invoke(() -> dispatcher.wake(List.of(queue))))
                .map(delivery -> new DeliveryReplayed(true, delivery));
    }

    @POST
    @Path("/{id}/recover")
    @Operation(
            summary = "Queue a period's dead letters again, and if asked the events that were missed",
            operationId = "recoverDeliveries",
            description = "The work goes on in the background."
                    + " For `missed`, a key also needs the rights to read the event log.")
    public Uni<RecoveryStarted> recover(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId,
            @NotNull @Valid Recovery recovery) {
        boolean missed = Boolean.TRUE.equals(recovery.missed());
        if (missed && !caller.get().holds(Rights.READ_EVENTS)) {
            throw ApiException.forbidden(
                    "forbidden",
                    "Missed events come from the event log, so the key needs events.subscribe and event.read.");
        }
        return queue(appId, id)
                .chain(queue -> recoveries.start(queue, recovery.since(), recovery.until(), missed))
                .map(RecoveryStarted::of);
    }

    @POST
    @Path("/{id}/test")
    @Operation(
            summary = "Send a test event now, and wait for the attempt",
            operationId = "testWebhook",
            description = "The body has `\"test\": true`, and is not retried."
                    + " The answer is 200 even if the attempt fails. An inactive webhook gets 409.")
    public Uni<TestResult> test(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId,
            @Nullable TestRequest request) {
        String eventType = request == null ? null : request.eventType();
        return ownership
                .webhook(caller.get(), appId, id)
                .invoke(DeliveryResource::requireSending)
                .chain(owned ->
                        tests.send(owned.webhook().queue(), owned.webhook().format(), eventType))
                .map(sent -> sent.orElseThrow(Subscription::notFound))
                .map(result -> new TestResult(result.job().id(), requireNonNull(result.attempt())));
    }

    private Uni<WebhookQueue> queue(@Nullable String appId, String id) {
        return ownership
                .webhook(caller.get(), appId, id)
                .map(owned -> owned.webhook().queue());
    }

    private static void requireQueued(boolean queued) {
        if (!queued) {
            throw Delivery.notReplayable();
        }
    }

    private static void requireSending(Ownership.Owned owned) {
        owned.app().requireNotRevoked();
        if (owned.app().status() == AppStatus.PAUSED) {
            throw ApiException.conflict("app_paused", "Nothing is sent while the app is paused.");
        }
        if (!owned.webhook().active()) {
            throw ApiException.conflict("webhook_inactive", "Nothing is sent while the webhook is inactive.");
        }
    }
}
