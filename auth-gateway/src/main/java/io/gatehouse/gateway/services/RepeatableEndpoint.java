package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.http.RequestPath;
import io.gatehouse.gateway.idempotency.IdempotencyKey;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;

/** A write that obeys an {@link IdempotencyKey}. The portal's own calls carry none. */
record RepeatableEndpoint(CoreEndpoint plain, RepeatableWrites writes) implements CoreEndpoint {

    static Route ifNativeWrite(Route route, RepeatableWrites writes) {
        return route.method().equals(HttpMethod.GET) || route.template().get(0).equals("protocol")
                ? route
                : new Route(
                        route.method(),
                        route.template(),
                        route.name(),
                        route.access(),
                        new RepeatableEndpoint((CoreEndpoint) route.endpoint(), writes));
    }

    @Override
    public Uni<Void> serve(Route.Call call) {
        return IdempotencyKey.in(call.request().headers())
                .map(key -> writes.serve(call, key, plain))
                .orElseGet(() -> plain.serve(call));
    }

    @Override
    public Uni<Void> serveRefused(AccessRequest attempt, RequestPath path, Throwable refusal) {
        return writes.serveRefused(attempt, path, refusal);
    }

    @Override
    public Uni<ServiceHttp.Answer> ask(Route.Call call, HttpMethod method, Buffer json) {
        return plain.ask(call, method, json);
    }
}
