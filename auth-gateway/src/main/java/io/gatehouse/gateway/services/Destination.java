package io.gatehouse.gateway.services;

import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import java.time.Duration;

/** The service that a route leads to, and how long it may take. */
record Destination(CoreService service, Duration deadline) implements Route.Endpoint {
    @Override
    public Uni<Void> serve(Route.Call call) {
        return service.forward(call, deadline);
    }
}
