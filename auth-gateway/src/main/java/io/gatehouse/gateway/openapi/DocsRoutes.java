package io.gatehouse.gateway.openapi;

import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.util.List;

/** The OpenAPI document, and a page for browsing it. Quarkus serves the page's scripts and styles. */
@Singleton
class DocsRoutes implements Routes {

    private static final Access ANYONE = Access.of(Access.Who.GUEST).on(Access.Term.UNLIMITED);
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; "
            + "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final OpenApiDocument document;
    private final String swaggerUi = swaggerUiFolder();

    @CheckedTemplate(basePath = "docs")
    static class Templates {
        static native TemplateInstance reference(String swaggerUi);
    }

    DocsRoutes(OpenApiDocument document) {
        this.document = document;
    }

    @Override
    public List<Route> listed() {
        return List.of(
                Route.of("GET /openapi.json", ANYONE, call -> document.current().chain(call::answer)),
                Route.of("GET /docs", ANYONE, this::show));
    }

    private Uni<Void> show(Route.Call call) {
        call.request()
                .response()
                .putHeader("Content-Security-Policy", POLICY)
                .putHeader(HttpHeaders.CONTENT_TYPE, "text/html; charset=utf-8");
        Bodies.send(call.request(), Buffer.buffer(Templates.reference(swaggerUi).render()));
        Bodies.discard(call.request());
        return Uni.createFrom().voidItem();
    }

    private static String swaggerUiFolder() {
        return Resources.text("META-INF/maven/org.webjars/swagger-ui/pom.properties")
                .replaceFirst("(?s).*\\bversion=(\\S+).*", "/webjars/swagger-ui/$1");
    }
}
