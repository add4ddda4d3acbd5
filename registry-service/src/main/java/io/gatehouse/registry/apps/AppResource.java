package io.gatehouse.registry.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.registry.apps.AppView.AppAnswer;
import io.gatehouse.registry.apps.AppView.AppList;
import io.gatehouse.registry.fields.Addresses;
import io.gatehouse.registry.fields.Names;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/apps")
@Cancellable(false)
@Tag(name = "Apps")
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
public class AppResource {

    private static final long MONTH_IN_MS = 31L * 24 * 60 * 60 * 1000;

    private final Apps apps;
    private final AppChanges changes;
    private final Limits limits;
    private final Catalog catalog;
    private final CurrentCaller caller;
    private final Lookalikes lookalikes;

    public record UpdateAppRequest(
            @Schema(description = "The name that users see.") @Nullable
            String name,

            @Schema(description = "Such as app.example.com.") @Nullable
            String domain,

            @Schema(description = "All the addresses to which a user may be sent back. A new one clears the review.")
            @Nullable
            @Size(max = 50)
            List<String> redirectUris,

            @Schema(description = "True for a browser or mobile app, which cannot keep a secret.") @Nullable
            Boolean publicClient,

            @Schema(description = "All the scopes that you want. Those that need an operator become `requestedScopes`.")
            @Nullable
            List<String> scopes,

            @Schema(
                    description =
                            "All the capabilities that you want. Those that need an operator become `requestedCapabilities`.")
            @Nullable
            List<String> capabilities,

            @Schema(
                    description =
                            "More scopes that an owner wants, so that an app which is written back keeps its request.")
            @Nullable
            List<String> requestedScopes,

            @Schema(description = "The same for capabilities.") @Nullable
            List<String> requestedCapabilities) {}

    public record RateLimitRequest(
            @Schema(description = "How many requests all the app's keys may make in one window.") @NotNull @Min(1)
            Integer maxRequests,

            @Schema(description = "The length of a window, in milliseconds.") @NotNull @Min(1) @Max(MONTH_IN_MS)
            Long windowMs) {}

    AppResource(
            Apps apps,
            AppChanges changes,
            Limits limits,
            Catalog catalog,
            CurrentCaller caller,
            Lookalikes lookalikes) {
        this.catalog = catalog;
        this.apps = apps;
        this.changes = changes;
        this.limits = limits;
        this.caller = caller;
        this.lookalikes = lookalikes;
    }

    @GET
    @Operation(
            operationId = "listApps",
            summary = "List your apps, newest first; with the operator key, all apps",
            description = "Your apps are those that you own or are a developer of.")
    public Uni<AppList> list(@BeanParam PageRequest page) {
        Caller asking = caller.get();
        return asking.person()
                .map(user -> apps.withMember(user, page))
                .orElseGet(() -> apps.search(Apps.Search.ALL, page))
                .map(found -> AppList.of(found, asking));
    }

    @GET
    @Path("{appId}")
    @RolesAllowed({CallerRole.USER, CallerRole.OPERATOR, CallerRole.APP})
    @Operation(
            operationId = "getApp",
            summary = "Read an app",
            description = "For the app itself, its team and operators. Anyone else gets 404.")
    public Uni<AppAnswer> get(@RestPath AppId appId) {
        Caller asking = caller.get();
        return apps.get(appId, asking)
                .map(app -> app.viewFor(asking))
                .chain(app -> asking instanceof Caller.Operator
                        ? lookalikes.flag(app)
                        : Uni.createFrom().item(app))
                .map(AppAnswer::new);
    }

    @PUT
    @Path("{appId}")
    @Operation(
            operationId = "updateApp",
            summary = "Change an app's name, domain, rights, redirect URIs or type of client",
            description =
                    "For owners. What you leave out stays as it is. A right that is self-service is given at once, unless an operator took it, and any other is requested. No user's grant is widened.")
    public Uni<AppAnswer> update(@RestPath AppId appId, @Valid UpdateAppRequest request) {
        if (request.equals(new UpdateAppRequest(null, null, null, null, null, null, null, null))) {
            throw ApiException.invalid(
                    "body", "must give a name, a domain, scopes, capabilities, redirectUris or publicClient");
        }
        String name = request.name() == null ? null : Names.clean("name", request.name());
        String domain = request.domain() == null ? null : Addresses.domain("domain", request.domain());
        List<String> redirectUris = request.redirectUris() == null
                ? null
                : Addresses.usableRedirectUris("redirectUris", request.redirectUris());
        Caller asking = caller.get();
        Supplier<Uni<App>> locked = () -> apps.lockAsOwner(appId, asking);
        Consumer<App> change = app -> {
            app.rename(name, domain, asking);
            app.configureClient(redirectUris, request.publicClient(), asking);
            changeRights(app, request, asking);
        };
        return (request.capabilities() == null && request.requestedCapabilities() == null
                        ? changes.apply(locked, "app.updated", Cause.of(asking), change)
                        : changes.applyWidening(locked, "app.updated", Cause.of(asking), change))
                .map(AppAnswer::of);
    }

    @GET
    @Path("{appId}/rate-limit")
    @Operation(
            operationId = "getRateLimit",
            summary = "Read an app's rate limit",
            description = "Gives the platform's default unless an operator has set another.")
    public Uni<RateLimit> rateLimit(@RestPath AppId appId) {
        return apps.get(appId, caller.get())
                .map(app -> requireNonNullElse(app.snapshot().rateLimit(), limits.perApp()));
    }

    @PUT
    @Path("{appId}/rate-limit")
    @RolesAllowed(CallerRole.OPERATOR)
    @Operation(
            operationId = "setRateLimit",
            summary = "Set an app's rate limit; a new limit opens a new window",
            description = "All the app's keys share it. Every gateway obeys it once this has answered.")
    public Uni<RateLimit> setRateLimit(@RestPath AppId appId, @Valid RateLimitRequest request) {
        RateLimit limit = new RateLimit(request.maxRequests(), request.windowMs());
        return changes.apply(
                        () -> apps.lock(appId), "app.rate_limit_set", Cause.of(caller.get()), app -> app.limitTo(limit))
                .replaceWith(limit);
    }

    private void changeRights(App app, UpdateAppRequest request, Caller by) {
        List<String> scopes = request.scopes();
        List<String> capabilities = request.capabilities();
        if (by instanceof Caller.Operator) {
            app.requireSameRequest(request.requestedScopes(), request.requestedCapabilities());
        } else {
            scopes = wanted(scopes, request.requestedScopes(), app.rights().scopes());
            capabilities = wanted(
                    capabilities, request.requestedCapabilities(), app.rights().capabilities());
        }
        // A right that has left the catalog can still be kept.
        catalog.requireKnown(Rights.NONE.overriddenBy(scopes, capabilities).beyond(app.rights()));
        app.changeRights(scopes, capabilities, catalog, by);
    }

    private static @Nullable List<String> wanted(
            @Nullable List<String> listed, @Nullable List<String> requested, List<String> held) {
        return requested == null
                ? listed
                : Stream.concat(requireNonNullElse(listed, held).stream(), requested.stream())
                        .distinct()
                        .toList();
    }
}
