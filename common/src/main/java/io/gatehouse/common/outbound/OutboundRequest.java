package io.gatehouse.common.outbound;

import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;

/**
 * One call to an address that a stranger gave us.
 *
 * @param deadline for all of it: the name, the connection, the request and the answer's body
 * @param maxBytes how much of the answer's body to read
 * @param repeatable whether it does no harm if the server gets it twice
 */
public record OutboundRequest(
        HttpMethod method,
        OutboundUrl target,
        MultiMap headers,
        Buffer body,
        Duration deadline,
        int maxBytes,
        boolean repeatable) {

    /** Repeatable only if it is a GET. */
    public OutboundRequest(
            HttpMethod method, OutboundUrl target, MultiMap headers, Buffer body, Duration deadline, int maxBytes) {
        this(method, target, headers, body, deadline, maxBytes, method.equals(HttpMethod.GET));
    }

    public static OutboundRequest get(String url, MultiMap headers, Duration deadline, int maxBytes) {
        return new OutboundRequest(
                HttpMethod.GET, OutboundUrl.parse(url), headers, Buffer.buffer(), deadline, maxBytes);
    }
}
