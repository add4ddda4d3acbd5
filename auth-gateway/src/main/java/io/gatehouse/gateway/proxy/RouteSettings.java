package io.gatehouse.gateway.proxy;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.config.WithParentName;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The guarded routes to a team's own services, by name. */
@ConfigMapping(prefix = "gatehouse.routes")
public interface RouteSettings {

    @WithParentName
    Map<String, Guarded> byName();

    interface Guarded {

        /** Whole segments. Where several fit a request, the longest is taken. */
        String prefix();

        @WithDefault("GET,HEAD,POST,PUT,PATCH,DELETE")
        List<String> methods();

        /** One origin, or those of several replicas. The path goes on unchanged. */
        List<URI> upstream();

        Optional<String> scope();

        Optional<String> capability();

        /** If so, an app must name a user whose grant it holds, and a signed-in user may call for themselves. */
        @WithDefault("false")
        boolean actsForUser();

        /** If so, an app that names no user may still GET, on a route that acts for one. */
        @WithDefault("false")
        boolean keyAloneReads();

        /** If so, an app that sends no {@code X-Acting-User} may name the user in {@code userDid}, in the query or the JSON. */
        @WithDefault("false")
        boolean takesUserDid();

        /** If so, a body is taken as on the gateway's own routes, and goes on as a JSON object in plain UTF-8. */
        @WithDefault("false")
        boolean json();

        /** If so, the gateway obeys an {@code Idempotency-Key} on a write, as on its own routes. */
        @WithDefault("false")
        boolean idempotency();

        /** For pages: someone who is not signed in is sent to sign in and back, in place of a 401. */
        @WithDefault("false")
        boolean redirectGuests();

        /** Anyone may call. A guest goes on with no JWT, and an app need not name a user. */
        @WithDefault("false")
        boolean optionalUser();

        /** Absent for the usual limit. */
        Optional<MemorySize> maxBody();

        /** The longest that the upstream may stay silent. */
        @WithDefault("30s")
        Duration timeout();
    }
}
