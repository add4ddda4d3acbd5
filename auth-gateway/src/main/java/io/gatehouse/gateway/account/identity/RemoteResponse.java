package io.gatehouse.gateway.account.identity;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.AskedWait;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.time.Instant;

/** The whole answer of another server. */
public record RemoteResponse(Origin from, int status, MultiMap headers, Buffer body) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A missing node if the body is not JSON, so that every field reads as absent. */
    public JsonNode json() {
        try {
            return JSON.readTree(body.getBytes());
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    public String header(String name) {
        return requireNonNullElse(headers.get(name), "");
    }

    /** Fails with 503 if the status says that the server, or a proxy before it, is in passing trouble. */
    public RemoteResponse requireAvailable() {
        if (status >= 500 || status == 429) {
            ApiException outage = RemoteServers.unavailable(from, "It answered with status " + status + ".");
            throw AskedWait.in(headers, Instant.now())
                    .map(wait -> ApiException.unavailable(outage.code(), outage.sentence(), wait))
                    .orElse(outage);
        }
        return this;
    }

    /** Another server's words, made short and plain enough for an error or a log. */
    public static String quote(String theirs) {
        String start = theirs.length() > 160 ? theirs.substring(0, 160) + "..." : theirs;
        return '"' + start.replaceAll("[^ -~]", "?") + '"';
    }
}
