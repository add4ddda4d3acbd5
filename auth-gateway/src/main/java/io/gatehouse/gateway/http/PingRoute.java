package io.gatehouse.gateway.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import jakarta.inject.Singleton;

/** The least that a request can cost here: for a proxy's check of the internal port, and for the benchmarks. */
@Singleton
class PingRoute implements InternalRoutes {
    @Override
    public void mount(Router router) {
        router.get("/internal/ping")
                .method(HttpMethod.HEAD)
                .handler(context -> Bodies.send(context.request(), Buffer.buffer("pong")));
    }
}
