package io.gatehouse.gateway.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.auth.ClientCredentials;
import io.gatehouse.common.errors.ApiException;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The form of a request to an OAuth endpoint. */
record OAuthForm(Map<String, List<String>> parameters) {

    private static final int LONGEST_VALUE = 16 * 1024;

    static OAuthForm parse(Buffer body) {
        String text = body.toString().strip();
        if (text.startsWith("{")) {
            throw ApiException.badRequest(
                    "invalid_request", "This endpoint takes a form (application/x-www-form-urlencoded), not JSON.");
        }
        try {
            Map<String, List<String>> parameters = new QueryStringDecoder(text, false).parameters();
            if (parameters.values().stream().anyMatch(values -> values.size() > 1)) {
                throw ApiException.badRequest("invalid_request", "The form repeats a parameter.");
            }
            if (parameters.values().stream().anyMatch(values -> values.get(0).length() > LONGEST_VALUE)) {
                throw ApiException.tooLarge("A parameter", LONGEST_VALUE);
            }
            return new OAuthForm(parameters);
        } catch (IllegalArgumentException malformed) {
            throw ApiException.badRequest("invalid_request", "The form holds a % that two hex digits do not follow.");
        }
    }

    /** A parameter with no value counts as absent (RFC 6749, section 3.2). */
    @Nullable
    String get(String name) {
        return parameters.getOrDefault(name, List.of()).stream()
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse(null);
    }

    ClientCredentials client(HttpServerRequest request) {
        return ClientCredentials.of(
                request.getHeader(HttpHeaders.AUTHORIZATION), get("client_id"), get("client_secret"));
    }

    /** Written anew from what we read, so that token-service cannot read anything else in it. */
    Buffer only(String... names) {
        return Buffer.buffer(Stream.of(names)
                .flatMap(
                        name -> Stream.ofNullable(get(name)).map(value -> name + "=" + URLEncoder.encode(value, UTF_8)))
                .collect(Collectors.joining("&")));
    }

    @Override
    public String toString() {
        return "OAuthForm" + parameters.keySet();
    }
}
