package io.gatehouse.gateway.guarded;

import io.gatehouse.common.calls.Replicas;
import java.net.URI;
import java.time.Duration;
import java.util.List;

/** A team's service, and what it will put up with. */
record Upstream(Replicas replicas, long maxBody, Duration timeout) {

    static Upstream of(String name, List<URI> origins, long maxBody, Duration timeout) {
        for (URI origin : origins) {
            if (!origin.toString().matches("https?://[^/?#@]+/?")) {
                throw new IllegalArgumentException(
                        "The upstream of %s must be a scheme, a host and perhaps a port, not %s"
                                .formatted(name, origin));
            }
        }
        return new Upstream(new Replicas("The service behind " + name, origins), maxBody, timeout);
    }
}
