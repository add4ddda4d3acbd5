package io.gatehouse.webhook.history;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.webhook.delivery.Attempt;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.delivery.Replays;
import io.gatehouse.webhook.delivery.TestSends;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.maintenance.BulkJobs;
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
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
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
    private final BulkJobs bulkJobs;
    private final TestSends tests;
    private final Dispatcher dispatcher;
    private final CurrentCaller caller;

    public record DeliveryList(
            @NotNull List<Delivery> deliveries, @Nullable String cursor) {}

    public record DeliveryDetail(
            @NotNull Delivery delivery, @NotNull List<Attempt> attempts) {}

    public record DeliveryReplayed(boolean success, @NotNull Delivery delivery) {}

    public record TestResult(
            @NotNull UUID deliveryId, @NotNull Attempt attempt) {}

    public record Recovery(@NotNull Instant since) {}

    public record RecoveryStarted(boolean success, long count) {}

    DeliveryResource(
            Ownership ownership,
            History history,
            Payloads payloads,
            Replays replays,
            BulkJobs bulkJobs,
            TestSends tests,
            Dispatcher dispatcher,
            CurrentCaller caller) {
        this.ownership = ownership;
        this.history = history;
        this.payloads = payloads;
        this.replays = replays;
        this.bulkJobs = bulkJobs;
        this.tests = tests;
        this.dispatcher = dispatcher;
        this.caller = caller;
    }

    @GET
    @Path("/{id}/deliveries")
    @Operation(summary = "List a webhook's deliveries, newest first", operationId = "listDeliveries")
    public Uni<DeliveryList> list(
            @RestPath String id,
            @RestQuery @Nullable String appId,
            @RestQuery @Schema(implementation = DeliveryStatus.class) @Nullable String status,
            @BeanParam PageRequest request) {
        return queue(appId, id)
                .chain(queue -> history.page(queue.webhookId(), statusOf(status), request))
                .map(page -> new DeliveryList(page.items(), page.cursor()));
    }

    @GET
    @Path("/{id}/deliveries/{deliveryId}")
    @Operation(summary = "Read a delivery and its attempts", operationId = "getDelivery")
    public Uni<DeliveryDetail> get(
            @RestPath String id, @RestPath String deliveryId, @RestQuery @Nullable String appId) {
        EventAccess access = EventAccess.of(caller.get());
        return queue(appId, id)
                .chain(queue -> history.require(queue.webhookId(), deliveryId)
                        .chain(delivery -> payloads.attemptsOf(queue, access, delivery)
                                .map(attempts -> new DeliveryDetail(delivery, attempts))));
    }

    @POST
    @Path("/{id}/deliveries/{deliveryId}/replay")
    @Operation(summary = "Send a delivery again", operationId = "replayDelivery")
    public Uni<DeliveryReplayed> replay(
            @RestPath String id, @RestPath String deliveryId, @RestQuery @Nullable String appId) {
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
    @Operation(summary = "Queue again every dead letter since a given time", operationId = "recoverDeliveries")
    public Uni<RecoveryStarted> recover(
            @RestPath String id, @RestQuery @Nullable String appId, @NotNull @Valid Recovery recovery) {
        return queue(appId, id)
                .chain(queue -> replays.countRecoverable(queue, recovery.since())
                        .call(() -> bulkJobs.recover(queue, recovery.since())))
                .map(count -> new RecoveryStarted(true, count));
    }

    @POST
    @Path("/{id}/test")
    @Operation(summary = "Send a webhook.test event now, and wait for the attempt", operationId = "testWebhook")
    public Uni<TestResult> test(@RestPath String id, @RestQuery @Nullable String appId) {
        return ownership
                .webhook(caller.get(), appId, id)
                .invoke(DeliveryResource::requireSending)
                .chain(owned -> tests.send(owned.webhook().queue()))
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

    private static @Nullable DeliveryStatus statusOf(@Nullable String label) {
        if (label == null || label.isBlank()) {
            return null;
        }
        return Stream.of(DeliveryStatus.values())
                .filter(status -> status.label().equals(label))
                .findFirst()
                .orElseThrow(() ->
                        ApiException.invalid("status", "must be one of: queued, retrying, delivered, dead_lettered"));
    }
}
