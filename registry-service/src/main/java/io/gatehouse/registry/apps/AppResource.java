package io.gatehouse.registry.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.PageRequest;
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
import org.eclipse.microprofile.openapi.annotations.Operation;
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
    private final CurrentCaller caller;
    private final Lookalikes lookalikes;

    public record UpdateAppRequest(
            @Nullable String name,
            @Nullable String domain,
            @Nullable @Size(max = 50) List<String> redirectUris,
            @Nullable Boolean publicClient) {}

    public record RateLimitRequest(
            @NotNull @Min(1) Integer maxRequests,
            @NotNull @Min(1) @Max(MONTH_IN_MS) Long windowMs) {}

    AppResource(Apps apps, AppChanges changes, Limits limits, CurrentCaller caller, Lookalikes lookalikes) {
        this.apps = apps;
        this.changes = changes;
        this.limits = limits;
        this.caller = caller;
        this.lookalikes = lookalikes;
    }

    @GET
    @Operation(operationId = "listApps", summary = "List your apps, newest first; with the operator key, all apps")
    public Uni<AppList> list(@BeanParam PageRequest page) {
        return apps.search(new Apps.Search(caller.get().person().orElse(null), null, null, null), page)
                .map(AppList::of);
    }

    @GET
    @Path("{appId}")
    @RolesAllowed({CallerRole.USER, CallerRole.OPERATOR, CallerRole.APP})
    @Operation(operationId = "getApp", summary = "Read an app")
    public Uni<AppAnswer> get(@RestPath AppId appId) {
        Caller asking = caller.get();
        return apps.get(appId, asking)
                .map(App::view)
                .chain(app -> asking instanceof Caller.Operator
                        ? lookalikes.flag(app)
                        : Uni.createFrom().item(app))
                .map(AppAnswer::new);
    }

    @PUT
    @Path("{appId}")
    @Operation(operationId = "updateApp", summary = "Change an app's name, domain, redirect URIs or type of client")
    public Uni<AppAnswer> update(@RestPath AppId appId, @Valid UpdateAppRequest request) {
        if (request.equals(new UpdateAppRequest(null, null, null, null))) {
            throw ApiException.invalid("body", "must give a name, a domain, redirectUris or publicClient");
        }
        String name = request.name() == null ? null : Names.clean("name", request.name());
        String domain = request.domain() == null ? null : Addresses.domain("domain", request.domain());
        List<String> redirectUris = request.redirectUris() == null
                ? null
                : Addresses.usableRedirectUris("redirectUris", request.redirectUris());
        Caller asking = caller.get();
        return changes.apply(() -> apps.lock(appId, asking), "app.updated", Cause.of(asking), app -> {
                    app.rename(name, domain, asking);
                    app.configureClient(redirectUris, request.publicClient());
                })
                .map(AppAnswer::of);
    }

    @GET
    @Path("{appId}/rate-limit")
    @Operation(operationId = "getRateLimit", summary = "Read an app's rate limit")
    public Uni<RateLimit> rateLimit(@RestPath AppId appId) {
        return apps.get(appId, caller.get())
                .map(app -> requireNonNullElse(app.snapshot().rateLimit(), limits.perApp()));
    }

    @PUT
    @Path("{appId}/rate-limit")
    @RolesAllowed(CallerRole.OPERATOR)
    @Operation(operationId = "setRateLimit", summary = "Set an app's rate limit; a new limit opens a new window")
    public Uni<RateLimit> setRateLimit(@RestPath AppId appId, @Valid RateLimitRequest request) {
        RateLimit limit = new RateLimit(request.maxRequests(), request.windowMs());
        return changes.apply(
                        () -> apps.lock(appId), "app.rate_limit_set", Cause.of(caller.get()), app -> app.limitTo(limit))
                .replaceWith(limit);
    }
}
