package io.gatehouse.registry.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppKind;
import io.gatehouse.registry.apps.AppView;
import io.gatehouse.registry.fields.Addresses;
import io.gatehouse.registry.fields.PartnerMetadata;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "ProtocolRegistration")
public record Registration(
        @Schema(description = "Names this format. A request can leave it out.")
        @Pattern(regexp = PROTOCOL_ID, message = "must be " + PROTOCOL_ID)
        String protocolId,

        @Schema(description = "The id that the app chooses. It cannot be a UUID, or a name such as `operator`.")
        @NotNull
        AppId appId,

        @Schema(description = "The name that users see, in at most 120 characters.") @NotNull
        String name,

        @Schema(description = "What the app does, in a line.") @Nullable @Size(min = 1, max = 280)
        String summary,

        @Schema(description = "What the app does, at more length.") @Nullable @Size(max = 2000)
        String description,

        @Schema(description = "What sort of program it is. Default: `web`.")
        AppKind kind,

        @Schema(description = "Where the app stands. The platform sets it, and ignores one that is sent.")
        AppStatus status,

        @Schema(description = "The app's owner. In a registration, a user who may then sign in and claim the app.")
        @Nullable
        UserId ownerUserId,

        @Schema(description = "The http or https URL of the app's site.") @Nullable
        String homepageUrl,

        @Schema(description = "The http or https URL of the app's icon.") @Nullable
        String iconUrl,

        @Schema(description = "The http or https URL of the app's logo.") @Nullable
        String logoUrl,

        @Schema(description = "A public key of the app's own. It is kept and shown, and verifies nothing here.")
        @Nullable
        @Size(min = 32, max = 8192)
        String publicKey,

        @Schema(description = "Where a user may be sent back to after they have answered the app.") @Size(max = 50)
        List<String> redirectUris,

        @Schema(description = "Kept and shown. Nothing is sent to it: create a subscription for that.") @Nullable
        String webhookUrl,

        @Schema(description = "The app's own label for a secret. It is kept and shown, and signs nothing.")
        @Nullable
        @Size(min = 1, max = 200)
        String webhookSecretRef,

        @Schema(
                description = "What the app can do."
                        + " Its scopes and capabilities are asked for together with the manifest's.")
        Matrix capabilities,

        @Schema(description = "The app's own JSON object, of at most 64 KiB.")
        ObjectNode metadata,

        @Schema(description = "When the app was registered. One that is sent is ignored.") @Nullable
        Instant createdAt,

        @Schema(description = "When the app last changed. One that is sent is ignored.") @Nullable
        Instant updatedAt) {

    static final String PROTOCOL_ID = "opensocial.app-registration.v1";

    /** The part of a registration that an app's own record has no field for. */
    record Declared(
            @Nullable String summary,
            @Nullable String description,
            @Nullable String homepageUrl,
            @Nullable String iconUrl,
            @Nullable String logoUrl,
            @Nullable String publicKey,
            @Nullable String webhookUrl,
            @Nullable String webhookSecretRef,
            Matrix capabilities) {}

    Declared declared() {
        return new Declared(
                summary,
                description,
                Addresses.optionalWebUrl("registration.homepageUrl", homepageUrl),
                Addresses.optionalWebUrl("registration.iconUrl", iconUrl),
                Addresses.optionalWebUrl("registration.logoUrl", logoUrl),
                publicKey,
                Addresses.optionalWebUrl("registration.webhookUrl", webhookUrl),
                webhookSecretRef,
                Matrix.checked("registration.capabilities", capabilities));
    }

    static Registration of(App app, Declared declared) {
        AppView view = app.view();
        return new Registration(
                PROTOCOL_ID,
                view.appId(),
                view.name(),
                declared.summary(),
                declared.description(),
                view.kind(),
                view.status(),
                app.owner().or(app::claimant).orElse(null),
                declared.homepageUrl(),
                declared.iconUrl(),
                declared.logoUrl(),
                declared.publicKey(),
                view.redirectUris(),
                declared.webhookUrl(),
                declared.webhookSecretRef(),
                declared.capabilities(),
                view.metadata(),
                view.createdAt(),
                view.updatedAt());
    }

    Registration publicFace() {
        return new Registration(
                protocolId,
                appId,
                name,
                summary,
                description,
                kind,
                status,
                null,
                homepageUrl,
                iconUrl,
                logoUrl,
                publicKey,
                List.of(),
                null,
                null,
                capabilities,
                PartnerMetadata.none(),
                createdAt,
                updatedAt);
    }
}
