package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/users/me/failing-webhooks")
@Cancellable(false)
@RolesAllowed(CallerRole.USER)
@Tag(name = "Webhooks")
public class FailingWebhookResource {

    private final WebhookRows rows;
    private final CurrentCaller caller;

    public record FailingWebhook(
            @Schema(description = "The app that the webhook belongs to.") @NotNull
            AppId appId,

            @Schema(description = "The webhook. Its `lastError` or `disabledReason` says what is wrong.") @NotNull
            Webhook webhook) {

        static FailingWebhook of(Subscription webhook) {
            return new FailingWebhook(webhook.queue().appId(), Webhook.of(webhook));
        }
    }

    public record FailingWebhookList(
            @Schema(description = "The webhooks that need attention, newest first.") @NotNull
            List<FailingWebhook> webhooks,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    FailingWebhookResource(WebhookRows rows, CurrentCaller caller) {
        this.rows = rows;
        this.caller = caller;
    }

    @GET
    @Operation(
            summary = "List the webhooks of my apps that are failing, or that the platform has disabled",
            operationId = "listMyFailingWebhooks",
            description = "A webhook that was paused on purpose is left out.")
    public Uni<FailingWebhookList> list(@BeanParam PageRequest request) {
        UserId owner = ((Caller.User) caller.get()).id();
        return Panache.withSession(() -> rows.troubled(owner, request))
                .map(found -> request.of(
                        found.stream().map(WebhookRow::toSubscription).toList(), Subscription::id))
                .map(page -> new FailingWebhookList(page.map(FailingWebhook::of), page.cursor()));
    }
}
