package io.gatehouse.gateway.routing;

import java.util.List;

/** A feature's share of the public routes. */
public interface Routes {

    /** Those with a fixed template. */
    List<Route> listed();

    /** Those that take, by its prefix, a path that no feature has listed. The longest prefix comes first. */
    default List<Route> prefixed() {
        return List.of();
    }
}
