package io.gatehouse.registry.protocol;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.lifecycle.KeyClient;
import io.gatehouse.registry.lifecycle.Lifecycle;
import io.gatehouse.registry.usage.Usage;
import io.gatehouse.registry.usage.UsageSummaries;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/protocol/apps")
@Cancellable(false)
@Tag(name = "Protocol")
@RolesAllowed({CallerRole.GUEST, CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
public class ProtocolAppResource {

    private final Apps apps;
    private final Lifecycle lifecycle;
    private final KeyClient keys;
    private final UsageSummaries summaries;
    private final ProtocolViews views;
    private final CurrentCaller caller;

    public record ProtocolRotateRequest(
            @Schema(description = "Why the key is replaced, for the audit log.") @Nullable @Size(max = 200)
            String reason,

            @Schema(
                    description = "True if the key has leaked."
                            + " That also ends the keys that it replaced, and pauses the webhooks that they set up.")
            @Nullable
            Boolean compromised) {}

    public record ProtocolTokenRequest(
            @Schema(description = "Why the app is revoked, for the audit log.") @Nullable @Size(max = 200)
            String reason) {}

    ProtocolAppResource(
            Apps apps,
            Lifecycle lifecycle,
            KeyClient keys,
            UsageSummaries summaries,
            ProtocolViews views,
            CurrentCaller caller) {
        this.apps = apps;
        this.lifecycle = lifecycle;
        this.keys = keys;
        this.summaries = summaries;
        this.views = views;
        this.caller = caller;
    }

    @GET
    @Operation(
            operationId = "protocolListApps",
            summary = "The newest 100 active apps",
            description =
                    "The list is public, so others' apps lack their owner, metadata," + " webhooks and redirect URIs.")
    public Uni<Success<List<Issued>>> list() {
        Caller asking = caller.get();
        return apps.newestActive().map(found -> Success.of(found.map(app -> views.seenBy(asking, app))));
    }

    @GET
    @Path("{appId}")
    @Operation(
            operationId = "protocolGetApp",
            summary = "An app: whole for itself and its owner, else its public face",
            description = "The public face lacks the owner, metadata, webhooks and redirect URIs.")
    public Uni<Success<Issued>> get(@RestPath AppId appId) {
        Caller asking = caller.get();
        return apps.get(appId).map(app -> Success.of(views.seenBy(asking, app)));
    }

    @POST
    @Path("{appId}/token/rotate")
    @RolesAllowed(CallerRole.APP)
    @Operation(
            operationId = "protocolRotateToken",
            summary = "Replace the calling key at once",
            description = "The old key gets no grace. The new one is in `credentials.appToken`, and is shown once.")
    public Uni<Success<Issued>> rotate(@RestPath AppId appId, @Valid ProtocolRotateRequest request) {
        Caller.App asking = (Caller.App) caller.get();
        return apps.get(appId, asking)
                .chain(app -> keys.rotate(
                        app,
                        asking.keyId(),
                        requireNonNullElse(request.compromised(), false),
                        Cause.of(asking, request.reason())))
                .map(keyed -> views.withSuccessor(asking, keyed))
                .map(Success::of);
    }

    @POST
    @Path("{appId}/token/revoke")
    @RolesAllowed(CallerRole.APP)
    @Operation(
            operationId = "protocolRevokeToken",
            summary = "Revoke the app and all its keys",
            description = "Its pending consent requests are cancelled."
                    + " Its grants stay, unusable, in case it is reactivated.")
    public Uni<Success<Issued>> revoke(@RestPath AppId appId, @Valid ProtocolTokenRequest request) {
        return lifecycle
                .revoke(appId, caller.get(), request.reason())
                .map(views::revoked)
                .map(Success::of);
    }

    @GET
    @Path("{appId}/usage")
    @RolesAllowed({CallerRole.APP, CallerRole.OPERATOR})
    @Operation(
            operationId = "protocolGetUsage",
            summary = "The app's usage summary",
            description = "Counts of its grants, consent requests and deliveries, its key's age,"
                    + " and its latest refusals.")
    public Uni<Success<Usage>> usage(@RestPath AppId appId) {
        Caller asking = caller.get();
        return apps.get(appId, asking)
                .chain(app -> summaries.forProtocol(app, asking, ProtocolViews.named(app.rights())))
                .map(Success::of);
    }
}
