package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.registry.apps.AppKind;
import io.gatehouse.registry.apps.AppView;
import io.gatehouse.registry.apps.AppView.AppAnswer;
import io.gatehouse.registry.apps.NewApp;
import io.gatehouse.registry.fields.Addresses;
import io.gatehouse.registry.fields.Names;
import io.gatehouse.registry.fields.PartnerMetadata;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/apps")
@Cancellable(false)
@Tag(name = "Apps")
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
public class LifecycleResource {

    private final Registrations registrations;
    private final Lifecycle lifecycle;
    private final RegistrationSettings settings;
    private final Catalog catalog;
    private final CurrentCaller caller;

    public record RegisterAppRequest(
            @Schema(description = "The name that users see when the app asks for consent.") @NotNull
            String name,

            @Schema(description = "Such as app.example.com. An owner has one app for each.") @NotNull
            String domain,

            @Schema(
                    description =
                            "The kinds of thing that it does. It gets those that are self-service, and by default all of those.")
            @Nullable
            List<String> scopes,

            @Schema(
                    description =
                            "The data that it reaches. It gets those that are self-service, and by default all of those.")
            @Nullable
            List<String> capabilities,

            @Schema(description = "The addresses to which a user may be sent back after they connect.")
            @Nullable
            @Size(max = 50)
            List<String> redirectUris,

            @Schema(description = "True for a browser or mobile app, which cannot keep a secret. Default: false.")
            @Nullable
            Boolean publicClient) {}

    public record RevokeAppRequest(
            @Schema(description = "Why, for the audit log.") @Nullable @Size(max = 200)
            String reason) {}

    public record AppWithKey(
            @Schema(description = "The app as it now is.") @NotNull
            AppView app,

            @Schema(description = "Its primary key, shown this once.") @NotNull
            Secret apiKey,

            @Schema(description = "A reminder to store the key.") @NotNull
            String message) {

        static AppWithKey of(KeyedApp keyed) {
            return new AppWithKey(
                    keyed.app().view(), keyed.apiKey(), "Store the api_key securely. It is not shown again.");
        }
    }

    LifecycleResource(
            Registrations registrations,
            Lifecycle lifecycle,
            RegistrationSettings settings,
            Catalog catalog,
            CurrentCaller caller) {
        this.registrations = registrations;
        this.lifecycle = lifecycle;
        this.settings = settings;
        this.catalog = catalog;
        this.caller = caller;
    }

    @POST
    @Path("register")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The app, and its key, shown this once")
    @Operation(
            operationId = "registerApp",
            summary = "Register an app",
            description = "You become its owner. It starts as a draft if the platform reviews new apps.")
    public Uni<AppWithKey> register(@Valid RegisterAppRequest request) {
        Caller asking = caller.get();
        NewApp app = new NewApp(
                AppId.random(),
                Names.clean("name", request.name()),
                Addresses.domain("domain", request.domain()),
                AppKind.WEB,
                settings.nativeReview() && asking instanceof Caller.User ? AppStatus.DRAFT : AppStatus.ACTIVE,
                asking.person().orElse(null),
                null,
                Addresses.redirectUris("redirectUris", request.redirectUris()),
                Boolean.TRUE.equals(request.publicClient()),
                issuedFor(request),
                PartnerMetadata.none(),
                null);
        return registrations.register(app, asking).map(AppWithKey::of);
    }

    @DELETE
    @Path("{appId}")
    @Operation(
            operationId = "deactivateApp",
            summary = "Deactivate an app; its record stays, as revoked",
            description = "The same as revoking it with no reason. For owners.")
    public Uni<Done> deactivate(@RestPath AppId appId) {
        return lifecycle.revoke(appId, caller.get(), null).replaceWith(Done.saying("App deactivated"));
    }

    @POST
    @Path("{appId}/revoke")
    @RolesAllowed({CallerRole.USER, CallerRole.OPERATOR, CallerRole.APP})
    @Operation(
            operationId = "revokeApp",
            summary = "Revoke an app and all its keys",
            description =
                    "For an owner, or the primary key of an app that never had a team. Its grants stay, unusable, in case it is reactivated.")
    public Uni<Done> revoke(@RestPath AppId appId, @Valid RevokeAppRequest request) {
        return lifecycle.revoke(appId, caller.get(), request.reason()).replaceWith(Done.saying("App revoked"));
    }

    @POST
    @Path("{appId}/reactivate")
    @Operation(
            operationId = "reactivateApp",
            summary = "Bring a revoked app back, with a new key",
            description = "For owners. The old keys stay dead. Only an operator can undo an operator's revocation.")
    public Uni<AppWithKey> reactivate(@RestPath AppId appId) {
        return lifecycle.reactivate(appId, caller.get()).map(AppWithKey::of);
    }

    @POST
    @Path("{appId}/claim")
    @RolesAllowed(CallerRole.USER)
    @Operation(
            operationId = "claimApp",
            summary = "Accept an app whose anonymous registration named you",
            description = "You become its owner, if `registration.ownerUserId` named you and it has no other.")
    public Uni<AppAnswer> claim(@RestPath AppId appId) {
        return lifecycle.claim(appId, (Caller.User) caller.get()).map(AppAnswer::of);
    }

    private Rights issuedFor(RegisterAppRequest request) {
        Rights selfService = catalog.selfService();
        return catalog.requireKnown(selfService.overriddenBy(request.scopes(), request.capabilities()))
                .within(selfService);
    }
}
