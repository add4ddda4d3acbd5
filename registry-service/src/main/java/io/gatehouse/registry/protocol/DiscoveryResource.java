package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.Action;
import io.gatehouse.common.protocol.ActionSettings;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.common.protocol.Success;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

/** What the platform says of itself. */
@Path("/protocol")
@Cancellable(false)
@Tag(name = "Protocol")
@RolesAllowed(CallerRole.GUEST)
public class DiscoveryResource {

    static final AppId PLATFORM = new AppId("gatehouse");

    private final Discovery discovery;

    public record Discovery(
            @Schema(description = "What the platform offers, as `/protocol/manifest` gives it.") @NotNull
            Manifest manifest,

            @Schema(description = "What can be subscribed to, as `/protocol/events` gives it.") @NotNull
            List<EventInfo> events) {}

    DiscoveryResource(
            Catalog catalog,
            ActionSettings upstreams,
            @ConfigProperty(name = "gatehouse.public-url") String publicUrl) {
        Set<String> unavailable = Stream.of(Action.values())
                .filter(action -> action.upstreamIn(upstreams).isEmpty())
                .map(Action::protocolName)
                .collect(Collectors.toSet());
        Rights rights = ProtocolViews.named(catalog.everything());
        Matrix matrix = new Matrix(
                rights.scopes(),
                ProtocolNames.RESOURCES.all(),
                ProtocolNames.ACTIONS.all().stream()
                        .filter(name -> isServed(name) && !unavailable.contains(name))
                        .toList(),
                ProtocolNames.EVENTS.all(),
                rights.capabilities(),
                false,
                true);
        this.discovery = new Discovery(Manifest.of(PLATFORM, "Gatehouse", publicUrl, matrix), EventInfo.all(catalog));
    }

    @GET
    @Path("manifest")
    @Operation(
            operationId = "protocolGetManifest",
            summary = "The platform's manifest",
            description = "Its scopes, capabilities, resources, events and actions."
                    + " An action that it does not serve is left out.")
    public Uni<Success<Manifest>> manifest() {
        return Uni.createFrom().item(Success.of(discovery.manifest()));
    }

    @GET
    @Path("discovery")
    @Operation(
            operationId = "protocolGetDiscovery",
            summary = "The manifest and the events",
            description = "What `/protocol/manifest` gives and what `/protocol/events` gives, in one call.")
    public Uni<Success<Discovery>> discovery() {
        return Uni.createFrom().item(Success.of(discovery));
    }

    @GET
    @Path("events")
    @Operation(
            operationId = "protocolListEvents",
            summary = "The events that can be subscribed to",
            description = "Only those that the protocol has a name for. `/api/v1/catalog` has them all.")
    public Uni<Success<List<EventInfo>>> events() {
        return Uni.createFrom().item(Success.of(discovery.events()));
    }

    /** By Gatehouse itself, or by an action route. */
    private static boolean isServed(String action) {
        return action.matches("(app|webhook|event)\\..*")
                || Stream.of(Action.values())
                        .anyMatch(routed -> routed.protocolName().equals(action));
    }
}
