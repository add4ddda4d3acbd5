package io.gatehouse.webhook.apps;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.UriInfo;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Where the registry tells us of a change that its caller must see in force at once. */
@Path("/internal")
@Cancellable(false)
@RolesAllowed(CallerRole.REGISTRY)
public class AppCopyResource {

    private final AppCopies copies;

    AppCopyResource(AppCopies copies) {
        this.copies = copies;
    }

    @PUT
    @Path("/apps/{appId}")
    @Operation(hidden = true)
    public Uni<Void> putApp(@RestPath String appId, @NotNull AppSnapshot app, UriInfo uri) {
        requireSame("appId", appId, app.appId());
        return copies.put(app, Watermark.from(uri.getQueryParameters()::getFirst));
    }

    @PUT
    @Path("/grants/{grantId}")
    @Operation(hidden = true)
    public Uni<Void> putGrant(@RestPath String grantId, @NotNull GrantSnapshot grant, UriInfo uri) {
        requireSame("grantId", grantId, grant.grantId());
        return copies.put(grant, Watermark.from(uri.getQueryParameters()::getFirst));
    }

    private static void requireSame(String field, String inPath, Object inBody) {
        if (!inPath.equals(String.valueOf(inBody))) {
            throw ApiException.invalid(field, "must be the one in the path");
        }
    }
}
