package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.protocol.ProtocolNames;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What an app, or the platform, declares that it can do. */
@Schema(name = "CapabilityMatrix")
public record Matrix(
        @Schema(description = "The kinds of thing that it does, such as `resources.write`.")
        List<String> scopes,

        @Schema(description = "The protocol's resources that it works with. This gives no right.")
        List<String> resources,

        @Schema(description = "The protocol's actions that it uses or serves. This gives no right.")
        List<String> actions,

        @Schema(description = "The protocol's events that it deals in. This subscribes to none.")
        List<String> events,

        @Schema(description = "The data that it reads or writes, such as `profile.write`.")
        List<String> capabilities,

        @Schema(description = "A declaration only. The right is the scope `agents.operate`.")
        boolean canActAsAgent,

        @Schema(description = "A declaration only. The right is the scope `webhooks.manage`.")
        boolean canManageWebhooks) {

    static Matrix of(Rights rights) {
        return new Matrix(
                rights.scopes(),
                List.of(),
                List.of(),
                List.of(),
                rights.capabilities(),
                rights.hasScope("agents.operate"),
                rights.hasScope("webhooks.manage"));
    }

    /** With the defaults filled in, and every name checked. */
    static Matrix checked(String field, @Nullable Matrix given) {
        return given == null
                ? of(Rights.NONE)
                : new Matrix(
                        ProtocolNames.SCOPES.require(field + ".scopes", given.scopes),
                        ProtocolNames.RESOURCES.require(field + ".resources", given.resources),
                        ProtocolNames.ACTIONS.require(field + ".actions", given.actions),
                        ProtocolNames.EVENTS.require(field + ".events", given.events),
                        ProtocolNames.CAPABILITIES.require(field + ".capabilities", given.capabilities),
                        given.canActAsAgent,
                        given.canManageWebhooks);
    }
}
