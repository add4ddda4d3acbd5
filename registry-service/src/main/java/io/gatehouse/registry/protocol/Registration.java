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
        @Pattern(regexp = PROTOCOL_ID, message = "must be " + PROTOCOL_ID)
        String protocolId,

        @NotNull AppId appId,
        @NotNull String name,
        @Nullable @Size(min = 1, max = 280) String summary,
        @Nullable @Size(max = 2000) String description,
        AppKind kind,
        AppStatus status,
        @Nullable UserId ownerUserId,
        @Nullable String homepageUrl,
        @Nullable String iconUrl,
        @Nullable String logoUrl,
        @Nullable @Size(min = 32, max = 8192) String publicKey,
        @Size(max = 50) List<String> redirectUris,
        @Nullable String webhookUrl,
        @Nullable @Size(min = 1, max = 200) String webhookSecretRef,
        Matrix capabilities,
        ObjectNode metadata,
        @Nullable Instant createdAt,
        @Nullable Instant updatedAt) {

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
