package io.gatehouse.registry.usage;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/apps")
@Cancellable(false)
public class UsageResource {

    private final Apps apps;
    private final UsageSummaries summaries;
    private final CurrentCaller caller;

    UsageResource(Apps apps, UsageSummaries summaries, CurrentCaller caller) {
        this.apps = apps;
        this.summaries = summaries;
        this.caller = caller;
    }

    @GET
    @Path("{appId}/usage")
    @RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
    @Tag(name = "Apps")
    @Operation(
            operationId = "getUsage",
            summary = "An app's grants, deliveries, key age and auth failures",
            description =
                    "A summary of how the app is doing, with the latest calls that were refused and why. Refusals appear within a few seconds.")
    public Uni<AppUsage> get(@Parameter(description = "The app's id.") @RestPath AppId appId) {
        Caller asking = caller.get();
        return apps.get(appId, asking).chain(app -> summaries.of(app, asking));
    }
}
