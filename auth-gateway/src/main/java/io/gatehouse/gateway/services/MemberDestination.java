package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;

/** The registry's routes for a team, in which people go by their handles too. */
record MemberDestination(Destination registry, MemberHandles handles) implements CoreEndpoint {

    @Override
    public Uni<Void> serve(Route.Call call) {
        return registry.service().forward(call, this);
    }

    @Override
    public Uni<ServiceHttp.Answer> ask(Route.Call call, HttpMethod method, Buffer json) {
        boolean invites =
                method.equals(HttpMethod.POST) && call.attempt().action().endsWith("/members");
        return (invites ? handles.withDid(json) : Uni.createFrom().item(json))
                .chain(body -> registry.ask(call, method, body))
                .chain(handles::withHandles);
    }
}
