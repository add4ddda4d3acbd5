package io.gatehouse.gateway.http;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.settings.Limits;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Refuses a body that is too large for the gateway's own resources, before Quarkus does so without saying why. */
@Singleton
class BodyLimit {

    private final long limit;

    BodyLimit(Limits limits) {
        this.limit = limits.body().asLongValue();
    }

    void mount(@Observes Router router) {
        router.route().order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT - 1).handler(this::handle);
    }

    private void handle(RoutingContext context) {
        try {
            Bodies.requireDeclaredWithin(context.request(), limit);
        } catch (ApiException refusal) {
            EdgeFilter.refuse(context.request(), refusal);
            return;
        }
        context.next();
    }
}
