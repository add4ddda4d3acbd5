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
 */
public record OutboundRequest(
        HttpMethod method, OutboundUrl target, MultiMap headers, Buffer body, Duration deadline, int maxBytes) {

    public static OutboundRequest get(String url, MultiMap headers, Duration deadline, int maxBytes) {
        return new OutboundRequest(
                HttpMethod.GET, OutboundUrl.parse(url), headers, Buffer.buffer(), deadline, maxBytes);
    }
}
