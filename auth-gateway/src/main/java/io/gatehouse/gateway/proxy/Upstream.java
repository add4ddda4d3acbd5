package io.gatehouse.gateway.proxy;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.calls.Replicas;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A team's service, and what it will put up with. */
record Upstream(Replicas replicas, Map<URI, RequestOptions> origins, long maxBody, Duration timeout) {

    static Upstream of(String name, List<URI> origins, long maxBody, Duration timeout) {
        for (URI origin : origins) {
            if (!origin.toString().matches("https?://[^/?#@]+/?")) {
                throw new IllegalArgumentException(
                        "The upstream of %s must be a scheme, a host and perhaps a port, not %s"
                                .formatted(name, origin));
            }
        }
        return new Upstream(
                new Replicas("The service behind " + name, origins),
                origins.stream()
                        .distinct()
                        .collect(Collectors.toMap(
                                origin -> origin,
                                origin -> new RequestOptions()
                                        .setAbsoluteURI(origin.toString())
                                        .setConnectTimeout(timeout.toMillis()))),
                maxBody,
                timeout);
    }

    /** A copy, which spares each request the parsing of the origin. */
    RequestOptions requestTo(URI origin) {
        return new RequestOptions(requireNonNull(origins.get(origin)));
    }
}
