package io.gatehouse.webhook.history;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.apps.AppCopies;
import io.gatehouse.webhook.subscriptions.Subscription;
import io.gatehouse.webhook.subscriptions.Subscriptions;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/apps/{appId}/deliveries")
@Cancellable(false)
@RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
@Tag(name = "Webhooks")
public class AppDeliveryResource {

    private final AppCopies apps;
    private final Subscriptions subscriptions;
    private final History history;
    private final CurrentCaller caller;

    AppDeliveryResource(AppCopies apps, Subscriptions subscriptions, History history, CurrentCaller caller) {
        this.apps = apps;
        this.subscriptions = subscriptions;
        this.history = history;
        this.caller = caller;
    }

    @GET
    @Operation(
            summary = "Search the deliveries of all an app's webhooks, newest first",
            operationId = "listAppDeliveries",
            description = "It takes the same filters as the list of one webhook. Each delivery names its `webhookId`.")
    public Uni<DeliveryResource.DeliveryList> list(
            @RestPath AppId appId, @BeanParam DeliveryFilter filter, @BeanParam PageRequest request) {
        return apps.require(caller.get(), appId)
                .chain(() -> subscriptions.of(appId))
                .chain(webhooks ->
                        history.page(webhooks.stream().map(Subscription::id).toList(), filter.checked(), request))
                .map(page -> new DeliveryResource.DeliveryList(page.items(), page.cursor()));
    }
}
