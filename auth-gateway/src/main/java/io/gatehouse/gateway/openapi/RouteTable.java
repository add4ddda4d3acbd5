package io.gatehouse.gateway.openapi;

import io.gatehouse.common.api.Codec;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.AccessControl;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.InternalRoutes;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.quarkus.arc.All;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** Tells an operator which routes this gateway serves, and to whom. The OpenAPI document's security comes from here. */
@Singleton
class RouteTable implements InternalRoutes {

    private static final String PATH = "/internal/routes";

    private final AccessControl accessControl;
    private final Buffer table;

    record Table(List<Entry> listed, List<Entry> prefixed) {
        static Table of(List<Routes> features) {
            return new Table(entries(features, Routes::listed), entries(features, Routes::prefixed));
        }
    }

    record Entry(String name, Access access) {}

    RouteTable(@All List<Routes> features, AccessControl accessControl, Codec codec) {
        this.accessControl = accessControl;
        this.table = Buffer.buffer(codec.bytes(Table.of(features)));
    }

    @Override
    public void mount(Router router) {
        Access operators = Access.of(Who.OPERATOR).on(Access.Term.NO_COOKIES);
        router.get(PATH)
                .method(HttpMethod.HEAD)
                .handler(context -> accessControl
                        .admit(new AccessRequest(context.request(), operators, "GET " + PATH, null))
                        .subscribe()
                        .with(
                                operator -> {
                                    context.response().putHeader(HttpHeaders.CONTENT_TYPE, "application/json");
                                    Bodies.send(context.request(), table);
                                },
                                context::fail));
    }

    private static List<Entry> entries(List<Routes> features, Function<Routes, List<Route>> kind) {
        return features.stream()
                .flatMap(feature -> kind.apply(feature).stream())
                .map(route -> new Entry(route.name(), route.access()))
                .toList();
    }
}
