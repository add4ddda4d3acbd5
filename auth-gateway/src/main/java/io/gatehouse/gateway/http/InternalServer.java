package io.gatehouse.gateway.http;

import io.gatehouse.common.api.LoadShedder;
import io.gatehouse.common.calls.ConnectionAge;
import io.gatehouse.common.errors.ApiException;
import io.quarkus.arc.All;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

@Singleton
class InternalServer {

    private static final int LARGEST_HEAD = 64 << 10;

    private final Vertx vertx;
    private final HttpServerOptions options;

    InternalServer(
            Vertx vertx,
            @ConfigProperty(name = "quarkus.http.host") String host,
            @ConfigProperty(name = "gatehouse.internal-port", defaultValue = "8081") int port) {
        this.vertx = vertx;
        this.options = new HttpServerOptions()
                .setHost(host)
                .setPort(port)
                .setHandle100ContinueAutomatically(true)
                .setIdleTimeout(120)
                // A proxy repeats the URL and the headers of the request that it asks about.
                .setMaxInitialLineLength(LARGEST_HEAD)
                .setMaxHeaderSize(LARGEST_HEAD);
    }

    void start(@Observes StartupEvent startup, @All List<InternalRoutes> routes, LoadShedder shedder, Clock clock) {
        Router router = Router.router(vertx);
        router.route()
                .order(InternalRoutes.UNREAD_PATH - 1)
                .handler(shedder)
                .handler(new ConnectionAge(clock))
                .handler(InternalServer::prepare)
                .failureHandler(InternalServer::fail);
        router.route().order(InternalRoutes.UNREAD_PATH + 1).handler(InternalServer::requirePlainPath);
        routes.forEach(each -> each.mount(router));
        router.route()
                .last()
                .handler(context -> context.fail(ApiException.notFound("not_found", "There is nothing at this path.")));
        DeploymentOptions onePerCore =
                new DeploymentOptions().setInstances(Runtime.getRuntime().availableProcessors());
        UniHelper.toUni(vertx.deployVerticle(() -> new Listener(router, options), onePerCore))
                .await()
                .atMost(Duration.ofMinutes(1));
    }

    /** As Quarkus does on the public port: the body waits until it is wanted, and the context may hold a session. */
    private static void prepare(RoutingContext context) {
        context.request().pause();
        context.addEndHandler(ended -> Bodies.discard(context.request()));
        VertxContextSafetyToggle.setCurrentContextSafe(true);
        context.next();
    }

    private static void requirePlainPath(RoutingContext context) {
        RequestPath.parse(context.request().path(), context.request().query());
        context.next();
    }

    private static void fail(RoutingContext context) {
        Throwable failure = context.failure();
        EdgeFilter.refuse(
                context.request(),
                failure == null
                        ? ApiException.of(context.statusCode(), "invalid_request", "The request could not be read.")
                        : failure);
    }

    private static final class Listener extends AbstractVerticle {

        private final Router router;
        private final HttpServerOptions options;

        Listener(Router router, HttpServerOptions options) {
            this.router = router;
            this.options = options;
        }

        @Override
        public void start(Promise<Void> started) {
            vertx.createHttpServer(options)
                    .requestHandler(router)
                    .listen()
                    .<Void>mapEmpty()
                    .onComplete(started);
        }
    }
}
