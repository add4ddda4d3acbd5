package io.gatehouse.gateway.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.oauth.RegisteredClient;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.util.Optional;

/** Asks the registry about an app as an OAuth client. */
@Singleton
public class RegisteredClients {
    private final ServiceClient registry;

    RegisteredClients(ServiceClient.Factory services) {
        this.registry = services.to("registry");
    }

    /** Empty for an app that is revoked, as for one that never was. */
    public Uni<Optional<RegisteredClient>> find(String id) {
        if (!AppId.isValid(id)) {
            return Uni.createFrom().item(Optional.empty());
        }
        return registry.get("/internal/clients/" + id, RegisteredClient.class)
                .map(client -> Optional.of(client).filter(found -> found.status() != AppStatus.REVOKED))
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals("app_not_found"))
                .recoverWithItem(Optional.empty());
    }

    Uni<Boolean> anyRunsAt(String origin) {
        return registry.get("/internal/browser-origins?origin=" + URLEncoder.encode(origin, UTF_8), Boolean.class);
    }
}
