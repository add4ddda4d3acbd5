package io.gatehouse.gateway.oauth;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.gateway.access.VisitorLimits;
import io.gatehouse.gateway.clients.BrowserApps;
import io.gatehouse.gateway.clients.RegisteredClients;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** Admits a client that has no secret. Anyone can name it, so the caller's address is counted, and not the app. */
@Singleton
class PublicClients {
    private final RegisteredClients clients;
    private final BrowserApps browserApps;
    private final VisitorLimits limits;

    PublicClients(RegisteredClients clients, BrowserApps browserApps, VisitorLimits limits) {
        this.clients = clients;
        this.browserApps = browserApps;
        this.limits = limits;
    }

    Uni<AppId> admit(HttpServerRequest request, String id) {
        return limits.countGuest(request)
                .chain(() -> clients.find(id))
                .map(found -> found.filter(RegisteredClient::publicClient)
                        .orElseThrow(
                                () -> ApiException.unauthorized(
                                        "invalid_client",
                                        "No public client has this id. Any other sends its key, with HTTP Basic or as client_secret."))
                        .appId())
                .call(app -> browserApps.share(request, app.value()));
    }
}
