package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.protocol.ProtocolNames;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What an app, or the platform, declares that it can do. */
@Schema(name = "CapabilityMatrix")
public record Matrix(
        List<String> scopes,
        List<String> resources,
        List<String> actions,
        List<String> events,
        List<String> capabilities,
        boolean canActAsAgent,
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
