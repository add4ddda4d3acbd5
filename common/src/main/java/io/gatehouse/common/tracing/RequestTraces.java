package io.gatehouse.common.tracing;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.errors.TraceIds;
import io.opentelemetry.api.trace.SpanKind;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Gives a traced request its span, and makes that the parent of whatever the request sends on. */
@Singleton
public class RequestTraces {

    private static final int ORDER = -20_000;
    private static final String CURRENT = RequestTraces.class.getName();

    private final Tracing tracing;
    private final double sampleRatio;
    private final boolean isPublic;

    RequestTraces(
            Tracing tracing,
            TracingSettings settings,
            @ConfigProperty(name = "quarkus.application.name") String service) {
        this.tracing = tracing;
        this.sampleRatio = settings.sampleRatio();
        this.isPublic = service.equals(CallerRole.GATEWAY);
    }

    /** The {@code traceparent} of the request in hand, if there is one and it is traced. */
    public static @Nullable String current() {
        Context context = Vertx.currentContext();
        return context != null && VertxContext.isDuplicatedContext(context) ? context.getLocal(CURRENT) : null;
    }

    void mount(@Observes Router router) {
        if (tracing.isOn()) {
            router.route().order(ORDER).handler(this::handle);
        }
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        TraceSpan span = isPublic
                ? sample(request)
                : tracing.under(request.getHeader(TraceIds.HEADER), nameOf(request), SpanKind.SERVER);
        String traceparent = span.traceparent();
        if (traceparent != null) {
            request.headers().set(TraceIds.HEADER, traceparent);
            Vertx.currentContext().putLocal(CURRENT, traceparent);
            // Not the query, which may hold an OAuth code.
            span.with("http.request.method", request.method()).with("url.path", request.path());
            context.addEndHandler(ended -> {
                int status = context.response().getStatusCode();
                span.with("http.response.status_code", status).end(ended.succeeded() && status < 500);
            });
        }
        context.next();
    }

    /** A stranger's trace goes on under its own id, but whether we record it is never the stranger's choice. */
    private TraceSpan sample(HttpServerRequest request) {
        boolean chosen = ThreadLocalRandom.current().nextDouble() < sampleRatio;
        if (!request.headers().contains(TraceIds.HEADER)) {
            return chosen
                    ? tracing.start(io.opentelemetry.context.Context.root(), nameOf(request), SpanKind.SERVER)
                    : TraceSpan.UNTRACED;
        }
        String parent = TraceIds.traceparent(request).replaceFirst("..$", chosen ? "01" : "00");
        request.headers().set(TraceIds.HEADER, parent);
        return tracing.under(parent, nameOf(request), SpanKind.SERVER);
    }

    private static String nameOf(HttpServerRequest request) {
        return request.method().name();
    }
}
