package io.gatehouse.gateway.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.auth.ClientCredentials;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.http.Form;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The form of a request to an OAuth endpoint. */
record OAuthForm(Form form) {

    private static final int LONGEST_VALUE = 16 * 1024;

    static OAuthForm parse(Buffer body) {
        String text = body.toString().strip();
        if (text.startsWith("{")) {
            throw ApiException.badRequest(
                    "invalid_request", "This endpoint takes a form (application/x-www-form-urlencoded), not JSON.");
        }
        Form form = Form.parse(text, "invalid_request");
        if (form.fields().values().stream().anyMatch(values -> values.size() > 1)) {
            throw ApiException.badRequest("invalid_request", "The form repeats a parameter.");
        }
        if (form.fields().values().stream().anyMatch(values -> values.get(0).length() > LONGEST_VALUE)) {
            throw ApiException.tooLarge("A parameter", LONGEST_VALUE);
        }
        return new OAuthForm(form);
    }

    /** A parameter with no value counts as absent (RFC 6749, section 3.2). */
    @Nullable
    String get(String name) {
        String value = form.first(name);
        return value == null || value.isEmpty() ? null : value;
    }

    String require(String name) {
        String value = get(name);
        if (value == null) {
            throw ApiException.invalid(name, "is missing");
        }
        return value;
    }

    /** The id of a client that has sent no secret. */
    Optional<String> publicClient(HttpServerRequest request) {
        return Optional.ofNullable(get("client_id"))
                .filter(id -> get("client_secret") == null && !request.headers().contains(HttpHeaders.AUTHORIZATION));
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
}
