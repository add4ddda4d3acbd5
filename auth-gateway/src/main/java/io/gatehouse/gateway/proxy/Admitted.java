package io.gatehouse.gateway.proxy;

import io.gatehouse.gateway.access.DownstreamToken;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.routing.Route;
import io.vertx.core.http.HttpServerRequest;
import org.jspecify.annotations.Nullable;

/**
 * A call that may go on to an upstream.
 *
 * @param user the one that an app acts for
 * @param token absent for a guest
 */
record Admitted(
        Route.Call call,
        DownstreamTokens.@Nullable ActingUser user,
        @Nullable DownstreamToken token) {

    HttpServerRequest request() {
        return call.request();
    }

    /** Whose share of the connections it takes. */
    String caller() {
        if (call.visitor() instanceof Visitor.App app) {
            return app.decision().key().appId().value();
        }
        if (call.visitor() instanceof Visitor.Guest) {
            return "the guests";
        }
        return call.visitor() instanceof Visitor.User person ? person.session().did() : "the operators";
    }
}
