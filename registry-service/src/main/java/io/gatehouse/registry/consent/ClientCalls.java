package io.gatehouse.registry.consent;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.common.oauth.UserConsent;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.Lookalikes;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;

/** What the gateway asks in the authorization code flow. It speaks for a user whose session it has checked. */
@Path("/internal")
@Cancellable(false)
@RolesAllowed(CallerRole.GATEWAY)
public class ClientCalls {
    private final Apps apps;
    private final Lookalikes lookalikes;
    private final Connecting connecting;

    ClientCalls(Apps apps, Lookalikes lookalikes, Connecting connecting) {
        this.apps = apps;
        this.lookalikes = lookalikes;
        this.connecting = connecting;
    }

    @GET
    @Path("clients/{appId}")
    public Uni<RegisteredClient> client(@RestPath AppId appId) {
        return apps.get(appId).map(App::client);
    }

    @GET
    @Path("clients/{appId}/introduction")
    public Uni<AskingApp> introduction(@RestPath AppId appId) {
        return apps.get(appId).chain(app -> lookalikes.flag(app.view())).map(AskingApp::of);
    }

    @GET
    @Path("browser-origins")
    public Uni<Boolean> isOfPublicClient(@RestQuery String origin) {
        return apps.anyRunsAt(origin);
    }

    @POST
    @Path("consent-lookups")
    public Uni<UserConsent.Covering> lookUp(UserConsent consent) {
        return connecting.covering(consent).map(UserConsent.Covering::new);
    }

    @POST
    @Path("consents")
    public Uni<UserConsent.Covering> give(UserConsent consent) {
        return connecting.give(consent).map(UserConsent.Covering::new);
    }
}
