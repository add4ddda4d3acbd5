package io.gatehouse.webhook.protocol;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.webhook.delivery.ProtocolDelivery;
import io.gatehouse.webhook.history.Delivery;
import io.gatehouse.webhook.history.History;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/protocol/apps/{appId}")
@Cancellable(false)
@RolesAllowed(CallerRole.APP)
@Tag(name = "Protocol")
public class ProtocolWebhookResource {

    private final ProtocolWebhooks webhooks;
    private final ProtocolHistory deliveries;
    private final History history;
    private final CurrentCaller caller;

    ProtocolWebhookResource(
            ProtocolWebhooks webhooks, ProtocolHistory deliveries, History history, CurrentCaller caller) {
        this.webhooks = webhooks;
        this.deliveries = deliveries;
        this.history = history;
        this.caller = caller;
    }

    @POST
    @Path("/webhooks")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The subscription, with its secret")
    @Operation(
            summary = "Subscribe to events",
            operationId = "protocolCreateWebhook",
            description = "It makes a webhook whose bodies are in the protocol's form."
                    + " Its secret is shown once, as `metadata.signingSecret`.")
    public Uni<Success<ProtocolSubscription>> create(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @NotNull @Valid ProtocolSubscriptionRequest request) {
        return webhooks.create(caller.get(), appId, request).map(Success::of);
    }

    @GET
    @Path("/webhooks")
    @Operation(
            summary = "List subscriptions",
            operationId = "protocolListWebhooks",
            description = "Native webhooks are included, if they get an event that the protocol names.")
    public Uni<Success<List<ProtocolSubscription>>> list(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId) {
        return webhooks.of(caller.get(), appId)
                .map(scope ->
                        Success.of(scope.webhooks().stream().map(webhooks::view).toList()));
    }

    @GET
    @Path("/webhooks/{id}/deliveries")
    @Operation(
            summary = "List a subscription's deliveries",
            operationId = "protocolListDeliveries",
            description = "Up to 100, each with its event. Those of events that the key may not see are left out.")
    public Uni<Success<List<ProtocolDelivery>>> deliveries(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @RestPath @Parameter(description = "The subscription's `subscriptionId`.") String id,
            @RestQuery @Parameter(description = ProtocolHistory.CURSOR_DESCRIPTION) @Nullable String cursor) {
        return webhooks.of(caller.get(), appId)
                .chain(scope -> deliveries.list(scope.only(id), cursor))
                .map(Success::of);
    }

    @GET
    @Path("/deliveries/{id}/attempts")
    @Operation(
            summary = "List a delivery's attempts",
            operationId = "protocolListAttempts",
            description = "Oldest first, and at most the last 500.")
    public Uni<Success<List<ProtocolAttempt>>> attempts(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @RestPath @Parameter(description = Delivery.ID_DESCRIPTION) String id) {
        return webhooks.of(caller.get(), appId)
                .chain(scope -> deliveries.require(scope, id).chain(delivery -> attemptsOf(scope.app(), delivery)))
                .map(Success::of);
    }

    private Uni<List<ProtocolAttempt>> attemptsOf(AppId app, ProtocolDelivery delivery) {
        return history.attempts(delivery.deliveryId())
                .map(attempts -> attempts.stream()
                        .map(attempt -> ProtocolAttempt.of(app, delivery, attempt))
                        .toList());
    }
}
