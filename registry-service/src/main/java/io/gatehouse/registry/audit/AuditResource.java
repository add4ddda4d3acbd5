package io.gatehouse.registry.audit;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.audit.AuditEntry;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** An app's audit log, merged from the services that each wrote their part along with the change itself. */
@Path("/api/v1/apps")
@Cancellable(false)
public class AuditResource {

    private final Apps apps;
    private final AuditLog ours;
    private final List<ServiceClient> others;
    private final CurrentCaller caller;

    public record AuditPage(
            @Schema(description = "Newest first.") @NotNull List<AuditEntry> entries,

            @Schema(description = "Send it back for the next page. Absent on the last.") @Nullable
            String cursor) {}

    AuditResource(Apps apps, AuditLog ours, ServiceClient.Factory clients, CurrentCaller caller) {
        this.apps = apps;
        this.ours = ours;
        this.others = List.of(clients.to("token"), clients.to("webhook"));
        this.caller = caller;
    }

    @GET
    @Path("{appId}/audit")
    @RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
    @Tag(name = "Apps")
    @Operation(
            operationId = "getAuditLog",
            summary = "Who changed what, when and why, newest first",
            description = "Covers the app, its team, keys, grants and webhooks.")
    public Uni<AuditPage> read(@RestPath AppId appId, @BeanParam PageRequest page) {
        return apps.get(appId, caller.get())
                .chain(() -> Uni.join().all(parts(appId, page)).andFailFast())
                .map(parts -> page.of(merge(parts), AuditEntry::id))
                .map(merged -> new AuditPage(merged.items(), merged.cursor()));
    }

    private List<Uni<AuditEntry.Batch>> parts(AppId app, PageRequest page) {
        String target = "/internal/apps/" + app + "/audit?" + page.asQuery();
        return Stream.concat(
                        Stream.of(ours.read(app, page)),
                        others.stream().map(service -> service.get(target, AuditEntry.Batch.class)))
                .toList();
    }

    /** As text, because Java compares UUIDs as signed numbers and PostgreSQL does not. */
    private static List<AuditEntry> merge(List<AuditEntry.Batch> parts) {
        return parts.stream()
                .flatMap(part -> part.entries().stream())
                .sorted(Comparator.comparing((AuditEntry entry) -> entry.id().toString())
                        .reversed())
                .toList();
    }
}
