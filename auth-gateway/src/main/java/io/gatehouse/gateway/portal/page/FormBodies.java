package io.gatehouse.gateway.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.EdgeFilter;
import io.gatehouse.gateway.http.Form;
import io.gatehouse.gateway.http.RequestPath;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.impl.RoutingContextInternal;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** Reads the portal's forms ahead of Quarkus, whose own parser answers a malformed one with a 500, or not at all. */
@Singleton
class FormBodies {

    private final Bodies bodies;

    FormBodies(Bodies bodies) {
        this.bodies = bodies;
    }

    void mount(@Observes Router router) {
        router.route().order(EdgeFilter.ORDER + 2).handler(this::handle);
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        RequestPath path = EdgeFilter.pathOf(context);
        if (!request.method().equals(HttpMethod.POST)
                || !(path.startsWith(List.of("portal")) || path.startsWith(List.of("consent")))) {
            context.next();
            return;
        }
        bodies.read(request)
                .map(body -> Form.parse(body.toString(UTF_8), "invalid_form").fields())
                .subscribe()
                .with(fields -> handOn(context, fields), failure -> EdgeFilter.refuse(request, failure));
    }

    /** Leaves the request as Vert.x's body handler would, so that Quarkus reads no more. */
    private static void handOn(RoutingContext context, Map<String, List<String>> fields) {
        HttpServerRequest request = context.request();
        request.headers().set(HttpHeaders.CONTENT_TYPE, HttpHeaders.APPLICATION_X_WWW_FORM_URLENCODED);
        fields.forEach((name, values) -> request.formAttributes().add(name, values));
        ((RoutingContextInternal) context).setBody(Buffer.buffer());
        context.next();
    }
}
