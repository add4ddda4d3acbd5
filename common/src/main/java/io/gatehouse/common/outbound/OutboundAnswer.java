package io.gatehouse.common.outbound;

import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;

/**
 * What came back, whatever its status. A redirect is an answer like any other.
 *
 * @param cut whether the body is only the start: it passed the cap or the deadline, or the connection broke
 */
public record OutboundAnswer(int status, MultiMap headers, Buffer body, boolean cut) {}
