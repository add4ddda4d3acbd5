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
        @Pattern(regexp = PROTOCOL_ID, message = "must be " + PROTOCOL_ID)
        String protocolId,

        @NotNull AppId manifestId,
        @NotNull AppId appId,
        @NotNull String name,
        @NotNull @Size(min = 1, max = 64) String version,
        @Nullable @Size(min = 1, max = 280) String summary,
        @Nullable @Size(max = 2000) String description,
        @Nullable String homepageUrl,
        @Nullable String iconUrl,
        @Size(max = 50) List<@Size(min = 1, max = 64) String> categories,
        Matrix capabilities,
        List<String> resources,
        List<String> actions,
        List<String> events,
        @Size(max = 50) List<@Valid ManifestWebhook> webhooks,
        @Valid ManifestAgent agent,
        ObjectNode metadata) {

    static final String PROTOCOL_ID = "opensocial.manifest.v1";

    /** A declaration only: it subscribes to nothing. */
    public record ManifestWebhook(
            @NotNull AppId name,
            @NotNull String targetUrl,
            @NotEmpty List<String> events,
            List<String> resources,

            @Pattern(regexp = "json|ndjson", message = "must be json or ndjson")
            String deliveryMode,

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
            boolean enabled,

            @Size(max = 3)
            List<@Pattern(regexp = "observe|suggest|act", message = "must hold only observe, suggest and act") String>
                    modes,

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
