package io.gatehouse.registry.protocol;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.registry.apps.AppKind;
import io.gatehouse.registry.apps.NewApp;
import io.gatehouse.registry.fields.Addresses;
import io.gatehouse.registry.fields.Names;
import io.gatehouse.registry.fields.PartnerMetadata;
import io.gatehouse.registry.lifecycle.RegistrationSettings;
import io.gatehouse.registry.lifecycle.RegistrationSettings.Mode;
import io.gatehouse.registry.lifecycle.Registrations;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/protocol/apps")
@Cancellable(false)
public class RegistrationResource {

    /** An app's id is the subject of its JWTs, where it must not pass for anyone else. */
    private static final Set<String> RESERVED_IDS = Set.of(
            CallerRole.OPERATOR,
            CallerRole.GUEST,
            CallerRole.GATEWAY,
            CallerRole.REGISTRY,
            DiscoveryResource.PLATFORM.value());

    private final Registrations registrations;
    private final RegistrationSettings settings;
    private final ProtocolViews views;
    private final Catalog catalog;
    private final CurrentCaller caller;

    public record ProtocolRegistrationRequest(
            @Schema(description = "Who the app is: its id, its name and its addresses.") @NotNull @Valid
            Registration registration,

            @Schema(description = "What the app declares that it does. It must have the same `appId`.") @NotNull @Valid
            Manifest manifest,

            @Schema(description = "If not empty, the scopes to ask for in place of the declared ones.") @Nullable
            List<String> requestedScopes,

            @Schema(description = "If not empty, the capabilities to ask for in place of the declared ones.") @Nullable
            List<String> requestedCapabilities) {}

    RegistrationResource(
            Registrations registrations,
            RegistrationSettings settings,
            ProtocolViews views,
            Catalog catalog,
            CurrentCaller caller) {
        this.registrations = registrations;
        this.settings = settings;
        this.views = views;
        this.catalog = catalog;
        this.caller = caller;
    }

    @POST
    @Path("register")
    @RolesAllowed({CallerRole.GUEST, CallerRole.OPERATOR})
    @Tag(name = "Protocol")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The app, and its key, shown this once")
    @Operation(
            operationId = "protocolRegisterApp",
            summary = "Register an app, with no account",
            description = "It is issued the rights that it asks for and that are self-service."
                    + " It starts as a `draft`, unless the platform is open or an operator registers it.")
    public Uni<Success<Issued>> register(@Valid ProtocolRegistrationRequest request) {
        Caller asking = caller.get();
        AppStatus status = firstStatus(asking);
        Registration registration = request.registration();
        Declaration declaration =
                new Declaration(registration.declared(), request.manifest().checked());
        NewApp app = new NewApp(
                availableId(request),
                Names.clean("registration.name", registration.name()),
                null,
                requireNonNullElse(registration.kind(), AppKind.WEB),
                status,
                null,
                registration.ownerUserId(),
                Addresses.redirectUris("registration.redirectUris", registration.redirectUris()),
                /* publicClient= */ false,
                requested(request, declaration.rights()).within(catalog.selfService()),
                PartnerMetadata.checked("registration.metadata", registration.metadata()),
                views.toStore(declaration));
        return registrations.register(app, asking).map(views::withKey).map(Success::of);
    }

    private AppStatus firstStatus(Caller asking) {
        return switch (asking instanceof Caller.Operator ? Mode.OPEN : settings.protocolMode()) {
            case OPEN -> AppStatus.ACTIVE;
            case REVIEW -> AppStatus.DRAFT;
            case OFF ->
                throw ApiException.forbidden(
                        "registration_closed",
                        "This platform takes no anonymous registrations. Sign in to register an app.");
        };
    }

    private static AppId availableId(ProtocolRegistrationRequest request) {
        AppId id = request.registration().appId();
        if (!id.equals(request.manifest().appId())) {
            throw ApiException.conflict("app_id_mismatch", "The registration and the manifest name different apps.");
        }
        if (RESERVED_IDS.contains(id.value()) || UserId.parse(id.value()).isPresent()) {
            throw ApiException.conflict("app_id_taken", "This id is reserved, as is every UUID. Choose another.");
        }
        return id;
    }

    private static Rights requested(ProtocolRegistrationRequest request, Rights declared) {
        List<String> scopes = ProtocolNames.SCOPES.require("requestedScopes", request.requestedScopes());
        List<String> capabilities =
                ProtocolNames.CAPABILITIES.require("requestedCapabilities", request.requestedCapabilities());
        return declared.overriddenBy(scopes.isEmpty() ? null : scopes, capabilities.isEmpty() ? null : capabilities);
    }
}
