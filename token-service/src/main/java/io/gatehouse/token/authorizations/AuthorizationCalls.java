package io.gatehouse.token.authorizations;

import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.oauth.TokenOrders;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The gateway's calls in the authorization code flow. It has authenticated the user or the client. */
@Path("/internal/authorizations")
@Cancellable(false)
@RolesAllowed(CallerRole.GATEWAY)
public class AuthorizationCalls {
    private final CodeFlow flow;
    private final Endings endings;

    AuthorizationCalls(CodeFlow flow, Endings endings) {
        this.flow = flow;
        this.endings = endings;
    }

    @POST
    public Uni<TokenOrders.Code> authorize(TokenOrders.Authorize order) {
        return flow.authorize(order).map(TokenOrders.Code::new);
    }

    @POST
    @Path("redemptions")
    public Uni<AccessToken> redeem(TokenOrders.Redeem order) {
        return flow.redeem(order);
    }

    @POST
    @Path("refreshes")
    public Uni<AccessToken> refresh(TokenOrders.Refresh order) {
        return flow.refresh(order);
    }

    @POST
    @Path("revocations")
    public Uni<Void> revoke(TokenOrders.Revoke order) {
        return endings.revoke(order.token(), order.client()::equals);
    }
}
