package io.gatehouse.gateway.http;

import io.vertx.ext.web.Router;

/** Routes for the platform's own services. They are served on a port of their own, which must not be public. */
public interface InternalRoutes {

    /** The order of a route that sees the path as it came, before it is checked or its dot segments are resolved. */
    int UNREAD_PATH = -10;

    void mount(Router router);
}
