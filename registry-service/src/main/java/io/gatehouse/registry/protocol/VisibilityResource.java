package io.gatehouse.registry.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppKind;
import io.gatehouse.registry.apps.AppView;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.lifecycle.RegistrationSettings;
import io.gatehouse.registry.usage.ConsentCounts;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The platform at a glance. It counts whole tables, so it is public only where registration is open. */
@Path("/protocol/visibility-summary")
@Cancellable(false)
public class VisibilityResource {

    private final Apps apps;
    private final Pool database;
    private final ServiceClient webhooks;
    private final ProtocolViews views;
    private final List<EventInfo> events;
    private final boolean open;
    private final CurrentCaller caller;
    private final Clock clock;

    public record Visibility(
            @Schema(description = "When the counts were taken.") @NotNull
            Instant generatedAt,

            @Schema(description = "How many apps are active.")
            long linkedApps,

            @Schema(description = "The newest 100 active apps.") @NotNull
            List<VisibleApp> apps,

            @Schema(description = "The types of event that can be subscribed to, and not events that have happened.")
            @NotNull
            List<EventInfo> recentEvents,

            @Schema(description = "All apps' deliveries, counted by state: `queuedCount`, `deliveredCount` and so on.")
            @NotNull
            ObjectNode queue,

            @Schema(description = "All apps' grants, consent requests and webhooks, counted by status.") @NotNull
            VisibleAccess access) {}

    public record VisibleApp(
            @Schema(description = "The id by which to read it at `/protocol/apps/{appId}`.") @NotNull
            AppId appId,

            @Schema(description = "The name that users see.") @NotNull
            String name,

            @Schema(description = "What the app does, if its registration says.") @Nullable
            String summary,

            @Schema(description = "What sort of program it is.") @NotNull
            AppKind kind,

            @Schema(description = "Always `active`, since no others are listed.") @NotNull
            AppStatus status,

            @Schema(description = "The scopes that the app holds, of those that the protocol names.") @NotNull
            List<String> issuedScopes,

            @Schema(description = "The capabilities that the app holds, of those that the protocol names.") @NotNull
            List<String> issuedCapabilities) {}

    public record VisibleAccess(
            @Schema(description = "All apps' grants, by status.") @NotNull
            ConsentCounts.GrantCounts grantCounts,

            @Schema(description = "All apps' consent requests, by status.") @NotNull
            ConsentCounts.ConsentRequestCounts consentRequestCounts,

            @Schema(description = "All apps' webhooks: `active`, `paused`, `failed` and `revoked`.") @NotNull
            ObjectNode webhookCounts) {}

    record WebhookSummary(ObjectNode queue, ObjectNode webhookCounts) {}

    VisibilityResource(
            Apps apps,
            Pool database,
            ServiceClient.Factory clients,
            ProtocolViews views,
            Catalog catalog,
            RegistrationSettings settings,
            CurrentCaller caller,
            Clock clock) {
        this.clock = clock;
        this.apps = apps;
        this.database = database;
        this.webhooks = clients.to("webhook");
        this.views = views;
        this.events = EventInfo.all(catalog);
        this.open = settings.protocolMode() == RegistrationSettings.Mode.OPEN;
        this.caller = caller;
    }

    @GET
    @RolesAllowed({CallerRole.GUEST, CallerRole.OPERATOR})
    @Tag(name = "Protocol")
    @Operation(
            operationId = "protocolGetVisibility",
            summary = "Counts of apps, grants, webhooks and deliveries",
            description = "They cover the whole platform, so they need the operator key unless registration is open.")
    public Uni<Success<Visibility>> get() {
        if (!open && !(caller.get() instanceof Caller.Operator)) {
            throw ApiException.unauthorized(
                    "missing_credentials", "This route needs the operator key in X-Operator-Key.");
        }
        return Uni.combine()
                .all()
                .unis(
                        apps.newestActive(),
                        apps.countActive(),
                        ConsentCounts.ofAll(database),
                        webhooks.get("/internal/summary", WebhookSummary.class))
                .usingConcurrencyOf(1)
                .with((newest, count, consent, hooks) -> Success.of(new Visibility(
                        clock.instant(),
                        count,
                        newest.map(this::visible),
                        events,
                        hooks.queue(),
                        new VisibleAccess(consent.grants(), consent.requests(), hooks.webhookCounts()))));
    }

    private VisibleApp visible(App app) {
        AppView view = app.view();
        Rights rights = ProtocolViews.named(app.rights());
        return new VisibleApp(
                view.appId(),
                view.name(),
                views.declarationOf(app).registration().summary(),
                view.kind(),
                view.status(),
                rights.scopes(),
                rights.capabilities());
    }
}
