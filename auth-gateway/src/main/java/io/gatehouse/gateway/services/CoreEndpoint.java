package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;

/** What a route to one of our own services does with a call, from outside or from the portal. */
interface CoreEndpoint extends Route.Endpoint {

    Uni<ServiceHttp.Answer> ask(Route.Call call, HttpMethod method, Buffer json);
}
