package io.gatehouse.social.privacy;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.social.callers.Callers;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/social")
@Tag(name = "Social")
@Authenticated
public class PrivacyResource {
    private final Callers callers;
    private final PrivacySettings settings;

    public record PrivacyAnswer(
            @Schema(description = "The user's default switches, and each app's own.")
            Privacy privacy) {}

    /** The switches in force for one app: its own, and for the rest the default. */
    public record AppPrivacy(
            @Schema(description = "The app that the switches are for.")
            AppId appId,

            @Schema(description = "The switches in force for it: its own, and for the rest the default.")
            PrivacySwitches privacy) {
        static AppPrivacy of(AppId app, Privacy privacy) {
            return new AppPrivacy(app, privacy.in(app));
        }
    }

    PrivacyResource(Callers callers, PrivacySettings settings) {
        this.callers = callers;
        this.settings = settings;
    }

    @GET
    @Path("privacy")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "getPrivacy",
            summary = "Read your default privacy, and each app's",
            description =
                    "Every switch but `public` is on at first, and all outlive the profile. No app can read or change them.")
    public Uni<PrivacyAnswer> get() {
        return callers.inOwnSession().chain(actor -> settings.of(actor.id())).map(PrivacyAnswer::new);
    }

    @PUT
    @Path("privacy")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "updatePrivacy",
            summary = "Change your default privacy",
            description =
                    "Only the switches given change, and there must be one. Hiding the profile hides the reputation too, unless the call names its switches.")
    public Uni<PrivacyAnswer> update(@NotNull PrivacySwitches changes) {
        return callers.inOwnSession()
                .chain(actor -> settings.change(actor, privacy -> privacy.withDefaults(changes.requireAny())))
                .map(PrivacyAnswer::new);
    }

    @GET
    @Path("privacy/{appId}")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "getAppPrivacy",
            summary = "Read what one app may show of you",
            description = "It gives the switches in force: the app's own, and for the rest your default.")
    public Uni<AppPrivacy> getFor(@RestPath AppId appId) {
        return callers.inOwnSession()
                .chain(actor -> settings.of(actor.id()))
                .map(privacy -> AppPrivacy.of(appId, privacy));
    }

    @PUT
    @Path("privacy/{appId}")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "updateAppPrivacy",
            summary = "Change what one app may show of you",
            description = "Only the switches given change. What is hidden is hidden even while the app acts for you.")
    public Uni<AppPrivacy> updateFor(@RestPath AppId appId, @NotNull PrivacySwitches changes) {
        return callers.inOwnSession()
                .chain(actor -> settings.change(actor, privacy -> privacy.with(appId, changes.requireAny())))
                .map(privacy -> AppPrivacy.of(appId, privacy));
    }

    @DELETE
    @Path("privacy/{appId}")
    @SecurityRequirement(name = "session")
    @Operation(
            operationId = "resetAppPrivacy",
            summary = "Put one app back on your default",
            description = "It removes the app's own switches, and gives those that are then in force.")
    public Uni<AppPrivacy> reset(@RestPath AppId appId) {
        return callers.inOwnSession()
                .chain(actor -> settings.change(actor, privacy -> privacy.without(appId)))
                .map(privacy -> AppPrivacy.of(appId, privacy));
    }
}
