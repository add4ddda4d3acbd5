package io.gatehouse.registry.catalog;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.auth.CallerRole;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/api/v1/catalog")
@Cancellable(false)
public class CatalogResource {

    private final Catalog catalog;

    CatalogResource(Catalog catalog) {
        this.catalog = catalog;
    }

    @GET
    @RolesAllowed(CallerRole.GUEST)
    @Tag(name = "Apps")
    @Operation(
            operationId = "getCatalog",
            summary = "The platform's scopes, capabilities and event types",
            description = "The names that an app can ask for or subscribe to, each with what it means.")
    public Uni<Catalog> get() {
        return Uni.createFrom().item(catalog);
    }
}
