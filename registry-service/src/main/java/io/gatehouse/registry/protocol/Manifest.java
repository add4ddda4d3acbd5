package io.gatehouse.registry.protocol;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.registry.fields.Addresses;
import io.gatehouse.registry.fields.Names;
import io.gatehouse.registry.fields.PartnerMetadata;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "ProtocolManifest")
public record Manifest(
        @Schema(description = "Names this format. A request can leave it out.")
        @Pattern(regexp = PROTOCOL_ID, message = "must be " + PROTOCOL_ID)
        String protocolId,

        @Schema(description = "The app's own id for this manifest, in the form of an app id.") @NotNull
        AppId manifestId,

        @Schema(description = "The app that it describes. It must be the registration's `appId`.") @NotNull
        AppId appId,

        @Schema(description = "The app's name, in at most 120 characters.") @NotNull
        String name,

        @Schema(description = "The app's own label for this version of the manifest.") @NotNull @Size(min = 1, max = 64)
        String version,

        @Schema(description = "What the app does, in a line.") @Nullable @Size(min = 1, max = 280)
        String summary,

        @Schema(description = "What the app does, at more length.") @Nullable @Size(max = 2000)
        String description,

        @Schema(description = "The http or https URL of the app's site.") @Nullable
        String homepageUrl,

        @Schema(description = "The http or https URL of the app's icon.") @Nullable
        String iconUrl,

        @Schema(description = "The app's own words for what kind of app it is.") @Size(max = 50)
        List<@Size(min = 1, max = 64) String> categories,

        @Schema(
                description = "What the app can do."
                        + " Its scopes and capabilities are asked for together with the registration's.")
        Matrix capabilities,

        @Schema(description = "The protocol's resources that it works with, such as `profile`.")
        List<String> resources,

        @Schema(description = "The protocol's actions that it uses or serves, such as `chat.create`.")
        List<String> actions,

        @Schema(description = "The protocol's events that it deals in. This subscribes to none.")
        List<String> events,

        @Schema(description = "The endpoints that the app says it has. This subscribes none of them.") @Size(max = 50)
        List<@Valid ManifestWebhook> webhooks,

        @Schema(description = "How the app says that it acts as an agent. It gives no right.") @Valid
        ManifestAgent agent,

        @Schema(description = "The app's own JSON object, of at most 64 KiB.")
        ObjectNode metadata) {

    static final String PROTOCOL_ID = "opensocial.manifest.v1";

    /** A declaration only: it subscribes to nothing. */
    public record ManifestWebhook(
            @Schema(description = "The app's own label for the endpoint, in the form of an app id.") @NotNull
            AppId name,

            @Schema(description = "The endpoint's http or https URL. Nothing is sent for being listed here.") @NotNull
            String targetUrl,

            @Schema(description = "The protocol's events that the endpoint takes.") @NotEmpty
            List<String> events,

            @Schema(description = "The protocol's resources that those events are about.")
            List<String> resources,

            @Schema(description = "The form of body that the endpoint takes. Default: `json`.")
            @Pattern(regexp = "json|ndjson", message = "must be json or ndjson")
            String deliveryMode,

            @Schema(description = "Whether the app says that the endpoint is in use. Default: true.")
            Boolean enabled) {

        ManifestWebhook checked() {
            return new ManifestWebhook(
                    name,
                    Addresses.webUrl("manifest.webhooks.targetUrl", targetUrl),
                    ProtocolNames.EVENTS.require("manifest.webhooks.events", events),
                    ProtocolNames.RESOURCES.require("manifest.webhooks.resources", resources),
                    requireNonNullElse(deliveryMode, "json"),
                    requireNonNullElse(enabled, true));
        }
    }

    public record ManifestAgent(
            @Schema(description = "Whether the app says that it acts as an agent. Default: false.")
            boolean enabled,

            @Schema(description = "How far it goes: any of `observe`, `suggest` and `act`.") @Size(max = 3)
            List<@Pattern(regexp = "observe|suggest|act", message = "must hold only observe, suggest and act") String>
                    modes,

            @Schema(description = "Whether it says that a person approves what it does. Default: true.")
            Boolean requiresHumanApproval) {

        static final ManifestAgent NONE = new ManifestAgent(false, List.of(), true);

        ManifestAgent checked() {
            return new ManifestAgent(
                    enabled, requireNonNullElse(modes, List.of()), requireNonNullElse(requiresHumanApproval, true));
        }
    }

    /** For one that brought no manifest of its own: the platform, or an app made by the native API. */
    static Manifest of(AppId id, String name, @Nullable String homepageUrl, Matrix matrix) {
        return new Manifest(
                PROTOCOL_ID,
                id,
                id,
                name,
                "1",
                null,
                null,
                homepageUrl,
                null,
                List.of(),
                matrix,
                matrix.resources(),
                matrix.actions(),
                matrix.events(),
                List.of(),
                ManifestAgent.NONE,
                PartnerMetadata.none());
    }

    /** With the defaults filled in, and every name and URL checked. */
    Manifest checked() {
        return new Manifest(
                PROTOCOL_ID,
                manifestId,
                appId,
                Names.clean("manifest.name", name),
                version,
                summary,
                description,
                Addresses.optionalWebUrl("manifest.homepageUrl", homepageUrl),
                Addresses.optionalWebUrl("manifest.iconUrl", iconUrl),
                requireNonNullElse(categories, List.of()),
                Matrix.checked("manifest.capabilities", capabilities),
                ProtocolNames.RESOURCES.require("manifest.resources", resources),
                ProtocolNames.ACTIONS.require("manifest.actions", actions),
                ProtocolNames.EVENTS.require("manifest.events", events),
                Stream.ofNullable(webhooks)
                        .flatMap(List::stream)
                        .map(ManifestWebhook::checked)
                        .toList(),
                requireNonNullElse(agent, ManifestAgent.NONE).checked(),
                PartnerMetadata.checked("manifest.metadata", metadata));
    }

    Manifest publicFace() {
        return new Manifest(
                protocolId,
                manifestId,
                appId,
                name,
                version,
                summary,
                description,
                homepageUrl,
                iconUrl,
                categories,
                capabilities,
                resources,
                actions,
                events,
                List.of(),
                agent,
                PartnerMetadata.none());
    }
}
