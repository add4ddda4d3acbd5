package io.gatehouse.webhook.subscriptions;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.Signing;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/webhooks")
@Cancellable(false)
@RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
@Tag(name = "Webhooks")
public class WebhookResource {

    private static final Duration DEFAULT_GRACE = Duration.ofHours(24);

    private final Subscriptions subscriptions;
    private final Ownership ownership;
    private final Dispatcher dispatcher;
    private final CurrentCaller current;
    private final ObjectMapper mapper;

    public record WebhookCreated(
            @Schema(description = "The new webhook, with its `secret` or its `publicKey`.") @NotNull
            Webhook webhook,

            @Schema(description = "What to do next, in words for people.") @NotNull
            String message) {}

    public record WebhookList(
            @Schema(description = "The app's webhooks, newest first.") @NotNull
            List<Webhook> webhooks,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record WebhookFound(
            @Schema(description = "The webhook, without its secret.") @NotNull
            Webhook webhook) {}

    public record WebhookUpdated(
            @Schema(description = "Always true. A failure is an error answer.")
            boolean success,

            @Schema(description = "The webhook after the change.") @NotNull
            Webhook webhook) {}

    public record WebhookDeleted(
            @Schema(description = "Always true. A failure is an error answer.")
            boolean success) {}

    public record SecretRotation(
            @Schema(description = "For how many seconds the old secret signs too. Default: 86,400, which is a day.")
            @Min(0)
            @Max(604_800)
            @Nullable
            Long graceSeconds,

            @Schema(description = "Changes the kind of signature. Default: as the webhook signs now.") @Nullable
            Signing signing,

            @Schema(description = "Your own whsec_ secret. Default: a random one.") @Nullable
            Secret secret) {}

    public record SecretRotated(
            @Schema(description = "What the receiver verifies with. If signing is ed25519, that is the public key.")
            @NotNull
            Secret secret,

            @Schema(description = "The new whpk_ key. Only if signing is ed25519.") @Nullable
            String publicKey) {}

    WebhookResource(
            Subscriptions subscriptions,
            Ownership ownership,
            Dispatcher dispatcher,
            CurrentCaller current,
            ObjectMapper mapper) {
        this.subscriptions = subscriptions;
        this.ownership = ownership;
        this.dispatcher = dispatcher;
        this.current = current;
        this.mapper = mapper;
    }

    @POST
    @ResponseStatus(201)
    @Operation(
            summary = "Create a webhook",
            operationId = "createWebhook",
            description = "It gets each matching event that is published after this answer."
                    + " Its secret is shown only here. An app may have 50.")
    @APIResponse(responseCode = "201", description = "The webhook, with its secret")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema =
                                    @Schema(
                                            allOf = WebhookFields.class,
                                            requiredProperties = {"url", "events"})))
    public Uni<WebhookCreated> create(
            @RestQuery @Parameter(description = Ownership.APP_DESCRIPTION) @Nullable String appId,
            @NotNull ObjectNode body) {
        Caller caller = current.get();
        WebhookFields fields = WebhookPatch.read(body, mapper).fields();
        return ownership
                .app(caller, appId)
                .chain(app -> subscriptions.create(caller, app, fields, Format.NATIVE, null))
                .map(created -> new WebhookCreated(
                        Webhook.of(created.subscription(), created.secret()),
                        created.subscription().signing() == Signing.HMAC
                                ? "Store the secret securely. It is not shown again."
                                : "Verify its deliveries with the public key."));
    }

    @GET
    @Operation(
            summary = "List an app's webhooks, newest first",
            operationId = "listWebhooks",
            description = "Those made through `/protocol` are included. No secret is shown.")
    public Uni<WebhookList> list(
            @RestQuery @Parameter(description = Ownership.APP_DESCRIPTION) @Nullable String appId,
            @BeanParam PageRequest request) {
        return ownership
                .app(current.get(), appId)
                .chain(app -> subscriptions.page(app.id(), request))
                .map(page -> new WebhookList(page.map(Webhook::of), page.cursor()));
    }

    @GET
    @Path("/{id}")
    @Operation(
            summary = "Read a webhook",
            operationId = "getWebhook",
            description = "It shows its settings, its health and its last error, and never its secret.")
    public Uni<WebhookFound> get(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId) {
        return ownership.webhook(current.get(), appId, id).map(owned -> new WebhookFound(Webhook.of(owned.webhook())));
    }

    @PUT
    @Path("/{id}")
    @Operation(
            summary = "Change, pause or resume a webhook",
            operationId = "updateWebhook",
            description = "Only the fields given change, and `null` clears an optional one."
                    + " Pending deliveries follow the new URL, headers and policy.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = WebhookFields.class)))
    public Uni<WebhookUpdated> update(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId,
            @NotNull ObjectNode body) {
        Caller caller = current.get();
        WebhookPatch patch = WebhookPatch.read(body, mapper);
        return ownership
                .webhook(caller, appId, id)
                .chain(owned -> subscriptions.update(caller, owned, patch))
                .invoke(updated -> dispatcher.wake(List.of(updated.queue())))
                .map(updated -> new WebhookUpdated(true, Webhook.of(updated)));
    }

    @DELETE
    @Path("/{id}")
    @Operation(
            summary = "Delete a webhook and its pending deliveries",
            operationId = "deleteWebhook",
            description = "This cannot be undone. To stop sending and keep what waits, set `active` to false instead.")
    public Uni<WebhookDeleted> delete(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId) {
        Caller caller = current.get();
        return ownership
                .webhook(caller, appId, id)
                .chain(owned -> subscriptions.delete(Cause.of(caller), owned.webhook()))
                .replaceWith(new WebhookDeleted(true));
    }

    @POST
    @Path("/{id}/rotate-secret")
    @Operation(
            summary = "Replace a webhook's secret",
            operationId = "rotateWebhookSecret",
            description = "During the grace, each delivery is signed with both."
                    + " Rotating again ends the earlier grace at once.")
    public Uni<SecretRotated> rotateSecret(
            @RestPath @Parameter(description = Ownership.WEBHOOK_DESCRIPTION) String id,
            @RestQuery @Parameter(description = Ownership.OPTIONAL_APP_DESCRIPTION) @Nullable String appId,
            @NotNull @Valid SecretRotation rotation) {
        Caller caller = current.get();
        Long seconds = rotation.graceSeconds();
        Duration grace = seconds == null ? DEFAULT_GRACE : Duration.ofSeconds(seconds);
        return ownership
                .webhook(caller, appId, id)
                .chain(owned -> subscriptions.rotateSecret(
                        caller, owned.webhook(), rotation.signing(), rotation.secret(), grace))
                .map(key -> new SecretRotated(key.forReceiver(), key.publicKey()));
    }
}
