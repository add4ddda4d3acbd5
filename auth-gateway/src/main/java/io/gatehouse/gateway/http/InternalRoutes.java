package io.gatehouse.gateway.http;

import io.vertx.ext.web.Router;

/** Routes for the platform's own services. They are served on a port of their own, which must not be public. */
public interface InternalRoutes {

    void mount(Router router);
}
