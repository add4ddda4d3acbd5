package io.gatehouse.gateway.http;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.ErrorAnswer;
import io.netty.handler.codec.http.HttpHeaderValidationUtil;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The first handler of every public request. */
@Singleton
public class EdgeFilter {

    /** Ahead of Quarkus's own handlers, which the gateway's routes do not need. */
    public static final int ORDER = -10_000;

    private static final String PATH = RequestPath.class.getName();

    private final AllowedOrigins origins;
    private final MultiMap securityHeaders = HttpHeaders.headers();

    EdgeFilter(AllowedOrigins origins, @ConfigProperty(name = "gatehouse.public-url") URI publicUrl) {
        this.origins = origins;
        // The strictest that suit JSON; a page sets a policy of its own.
        always("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        always("X-Content-Type-Options", "nosniff");
        always("X-Frame-Options", "DENY");
        always("Referrer-Policy", "same-origin");
        always("Cache-Control", "no-store");
        if (publicUrl.getScheme().equals("https")) {
            always("Strict-Transport-Security", "max-age=31536000");
        }
    }

    public static RequestPath pathOf(RoutingContext context) {
        return context.get(PATH);
    }

    /** Answers with the failure, whatever state the request's body is in. */
    public static void refuse(HttpServerRequest request, Throwable failure) {
        Bodies.discard(request);
        ErrorAnswer.to(request, failure).send(request);
    }

    void mount(@Observes Router router) {
        router.route().order(ORDER).handler(this::handle);
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        request.response().headers().addAll(securityHeaders);
        try {
            if (request.version() == HttpVersion.HTTP_2) {
                request.headers().forEach(EdgeFilter::requireValid);
            }
            if (origins.answersPreflight(request)) {
                return;
            }
            context.put(PATH, RequestPath.parse(request.path(), request.query()));
        } catch (ApiException refusal) {
            refuse(request, refusal);
            return;
        }
        context.next();
    }

    /** The HTTP/1.1 decoder checks this itself. HTTP/2's lets through values that we could not pass on. */
    private static void requireValid(String name, String value) {
        if (HttpHeaderValidationUtil.validateValidHeaderValue(value) >= 0) {
            throw ApiException.badRequest(
                    "invalid_header", "The header " + name + " holds a character that HTTP does not allow.");
        }
    }

    private void always(String name, String value) {
        securityHeaders.add(HttpHeaders.createOptimized(name), HttpHeaders.createOptimized(value));
    }
}
