package io.gatehouse.gateway.proxy;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.errors.ApiException;
import io.quarkus.logging.Log;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** A team's service, and what it will put up with. */
record Upstream(String name, Replicas replicas, Map<URI, RequestOptions> origins, long maxBody, Duration timeout) {

    static Upstream of(String name, List<URI> origins, long maxBody, Duration timeout) {
        for (URI origin : origins) {
            if (!origin.toString().matches("https?://[^/?#@]+/?")) {
                throw new IllegalArgumentException(
                        "The upstream of %s must be a scheme, a host and perhaps a port, not %s"
                                .formatted(name, origin));
            }
        }
        return new Upstream(
                name,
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

    ApiException busy() {
        return ApiException.of(
                503,
                "upstream_busy",
                "The service behind " + name
                        + " has as many of this caller's requests as it can take. This one was not sent.");
    }

    /** For a request that has left. A write must not be repeated blindly, so its caller is not told to retry. */
    ApiException explain(Throwable failure, HttpMethod method) {
        if (failure instanceof ApiException refusal && refusal.status() < 500) {
            return refusal;
        }
        if (StreamingProxy.onlyReads(method)) {
            return replicas.unavailable(failure);
        }
        Log.warnf("A write to the service behind %s failed: %s", name, failure);
        String doubt = " It may have carried out the request.";
        return failure instanceof TimeoutException
                ? ApiException.of(
                        504, "upstream_timeout", "The service behind " + name + " did not answer in time." + doubt)
                : ApiException.of(
                        502, "upstream_failed", "The service behind " + name + " gave no valid answer." + doubt);
    }
}
