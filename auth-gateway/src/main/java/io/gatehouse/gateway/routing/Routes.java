package io.gatehouse.gateway.routing;

import io.gatehouse.gateway.edge.RequestPath;
import java.util.List;

/** A feature's share of the public routes. */
public interface Routes {

    /** Those with a fixed template. */
    List<Route> listed();

    /** Those whose template is a prefix. */
    default List<Route> prefixed() {
        return List.of();
    }

    /** For a path that no feature has listed: the routes, one for each method, that take it by its prefix. */
    default List<Route> byPrefix(RequestPath path) {
        return List.of();
    }
}
