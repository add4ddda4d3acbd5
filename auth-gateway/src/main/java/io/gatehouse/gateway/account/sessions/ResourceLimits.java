package io.gatehouse.gateway.account.sessions;

import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.access.VisitorLimits;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.container.ResourceInfo;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/** Counts each request to the gateway's own resources and pages, which access control does not see. */
public class ResourceLimits {
    private final BrowserSessions sessions;
    private final VisitorLimits limits;

    ResourceLimits(BrowserSessions sessions, VisitorLimits limits) {
        this.sessions = sessions;
        this.limits = limits;
    }

    @ServerRequestFilter
    public Uni<Void> count(ResourceInfo resource, HttpServerRequest http) {
        if (resource.getResourceClass().isAnnotationPresent(Unlimited.class)
                || resource.getResourceMethod().isAnnotationPresent(Unlimited.class)) {
            return Uni.createFrom().voidItem();
        }
        return sessions.userOf(http)
                .chain(user -> user.map(id -> limits.countUser(http, id)).orElseGet(() -> limits.countGuest(http)));
    }
}
