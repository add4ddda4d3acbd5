package io.gatehouse.gateway.account.identity;

import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;

/** A request to another server, with how long it may take and how much of the answer may be read. */
public record RemoteRequest(
        HttpMethod method, String url, MultiMap headers, Buffer body, Duration deadline, int maxBytes) {
    public RemoteRequest with(String header, String value) {
        MultiMap more = MultiMap.caseInsensitiveMultiMap().addAll(headers).set(header, value);
        return new RemoteRequest(method, url, more, body, deadline, maxBytes);
    }
}
