package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;

/** The service that a route leads to, and how long it may take. */
record Destination(CoreService service, Duration deadline) implements CoreEndpoint {
    @Override
    public Uni<Void> serve(Route.Call call) {
        return service.forward(call, this);
    }

    @Override
    public Uni<ServiceHttp.Answer> ask(Route.Call call, HttpMethod method, Buffer json) {
        return service.ask(call, method, json, deadline);
    }
}
