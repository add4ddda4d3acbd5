package io.gatehouse.gateway.account.xrpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteRequest;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A call that a service wants made, taken apart once, so that what is checked is what is sent.
 *
 * @param collections every collection that its parameters or its input name
 */
record XrpcCall(
        HttpMethod verb, String method, String query, String contentType, Buffer body, Set<String> collections) {
    /** The methods that take no credentials. A PDS gives them no DPoP nonce either, so they are sent bare. */
    private static final Pattern PUBLIC = Pattern.compile("com\\.atproto\\.(repo\\.(getRecord|listRecords|describeRepo)"
            + "|sync\\.(get|list)\\w+|identity\\.resolveHandle|server\\.describeServer)");

    /** The input is the body as JSON, and a missing node where there is no such body. */
    static XrpcCall of(
            HttpMethod verb,
            String method,
            Map<String, List<String>> query,
            String contentType,
            Buffer body,
            JsonNode input) {
        // Some servers also read collection[] and collection[0].
        Stream<String> inQuery = query.entrySet().stream()
                .filter(parameter -> parameter.getKey().contains("collection"))
                .flatMap(parameter -> parameter.getValue().stream());
        Stream<String> inInput = Stream.concat(
                        Stream.of(input), input.path("writes").valueStream())
                .filter(write -> write.has("collection"))
                .map(write -> write.path("collection").asText());
        String encoded = URLUtils.serializeParameters(query);
        return new XrpcCall(
                verb,
                method,
                encoded,
                contentType,
                body,
                Stream.concat(inQuery, inInput).collect(Collectors.toSet()));
    }

    boolean isPublic() {
        return PUBLIC.matcher(method).matches();
    }

    RemoteRequest to(Origin pds, Duration deadline, int maxBytes) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        if (body.length() > 0) {
            headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        }
        String url = pds + "/xrpc/" + method + (query.isEmpty() ? "" : "?" + query);
        return new RemoteRequest(verb, url, headers, body, deadline, maxBytes);
    }
}
