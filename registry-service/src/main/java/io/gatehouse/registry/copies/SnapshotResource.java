package io.gatehouse.registry.copies;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.consent.Grants;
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

/** The present state of all that the apps topic tells of, for a consumer that starts after its retention. */
@Path("/api/v1/admin/snapshots")
@Cancellable(false)
@Tag(name = "Operators")
@RolesAllowed(CallerRole.OPERATOR)
public class SnapshotResource {
    private final Apps apps;
    private final Grants grants;

    public record AppSnapshotList(
            @Schema(description = "Apps of every status, newest first.") @NotNull
            List<AppSnapshot> apps,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record GrantSnapshotList(
            @Schema(description = "Active and withdrawn grants, newest first.") @NotNull
            List<GrantSnapshot> grants,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    SnapshotResource(Apps apps, Grants grants) {
        this.apps = apps;
        this.grants = grants;
    }

    @GET
    @Path("apps")
    @Operation(
            operationId = "listAppSnapshots",
            summary = "List every app as its latest event has it, newest first",
            description = "For a Kafka consumer that starts late."
                    + " Start consuming, read these, and keep each app's highest `version`.")
    public Uni<AppSnapshotList> apps(@BeanParam PageRequest page) {
        return apps.search(Apps.Search.ALL, page)
                .map(found -> new AppSnapshotList(found.map(App::snapshot), found.cursor()));
    }

    @GET
    @Path("grants")
    @Operation(
            operationId = "listGrantSnapshots",
            summary = "List every grant as its latest event has it, newest first",
            description = "For a Kafka consumer that starts late."
                    + " Start consuming, read these, and keep each grant's highest `version`.")
    public Uni<GrantSnapshotList> grants(@BeanParam PageRequest page) {
        return grants.snapshots(page).map(found -> new GrantSnapshotList(found.items(), found.cursor()));
    }
}
