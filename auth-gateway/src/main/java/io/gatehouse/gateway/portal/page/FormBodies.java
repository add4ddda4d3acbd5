package io.gatehouse.gateway.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.EdgeFilter;
import io.gatehouse.gateway.http.RequestPath;
import io.netty.handler.codec.http.QueryStringDecoder;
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
    private static final int MOST_FIELDS = 1_000;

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
                .map(FormBodies::fieldsOf)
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

    private static Map<String, List<String>> fieldsOf(Buffer body) {
        String form = body.toString(UTF_8);
        if (form.chars().filter(sign -> sign == '&').count() >= MOST_FIELDS) {
            throw ApiException.badRequest("invalid_form", "The form has more than " + MOST_FIELDS + " fields.");
        }
        try {
            return new QueryStringDecoder(form, UTF_8, false, MOST_FIELDS, true).parameters();
        } catch (IllegalArgumentException malformed) {
            throw ApiException.badRequest("invalid_form", "The form has a percent sign that starts no escape.");
        }
    }
}
