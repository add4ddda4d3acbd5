package io.gatehouse.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.quarkus.runtime.Startup;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The CORS allow-list. A listed origin may call with the user's cookies, so there is no wildcard. */
@Startup
@Singleton
public class AllowedOrigins {

    private static final Pattern ORIGIN = Pattern.compile("https?://[^/*\\s]+");

    private final String own;
    private final Set<String> others;

    AllowedOrigins(
            @ConfigProperty(name = "gatehouse.public-url") String own,
            @ConfigProperty(name = "gatehouse.cors.origins") Optional<List<String>> others) {
        this.own = asBrowsersSendIt(own);
        this.others = others.orElse(List.of()).stream()
                .map(AllowedOrigins::asBrowsersSendIt)
                .collect(Collectors.toSet());
    }

    public boolean permits(String origin) {
        return own.equals(origin) || others.contains(origin);
    }

    /** A request with no {@code Origin} is from no page, and passes. */
    public void requirePermitted(HttpServerRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (origin != null && !permits(origin)) {
            throw ApiException.forbidden("origin_not_allowed", "This origin is not on the platform's CORS allow-list.");
        }
    }

    public static boolean isPreflight(HttpServerRequest request) {
        return request.method().equals(HttpMethod.OPTIONS)
                && request.headers().contains(HttpHeaders.ORIGIN)
                && request.headers().contains(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD);
    }

    /** Adds the CORS headers that are due. True if the request was a preflight, which is then answered. */
    boolean answersPreflight(HttpServerRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        HttpServerResponse response = request.response();
        if (!others.isEmpty()) {
            response.putHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
        }
        if (origin == null) {
            return false;
        }
        boolean preflight = isPreflight(request);
        if (preflight) {
            requirePermitted(request);
        } else if (!permits(origin)) {
            return false;
        }
        response.putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                .putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true")
                .putHeader(
                        HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS,
                        "RateLimit-Limit, RateLimit-Remaining, RateLimit-Reset, Retry-After, x-csrf-token, X-Ignored-Fields");
        if (preflight) {
            response.putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, PATCH, DELETE")
                    .putHeader(
                            HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS,
                            requireNonNullElse(request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS), ""))
                    .putHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "600")
                    .setStatusCode(204)
                    .end();
        }
        return preflight;
    }

    private static String asBrowsersSendIt(String setting) {
        String origin = setting.strip().toLowerCase(Locale.ROOT).replaceFirst("/$", "");
        if (!ORIGIN.matcher(origin).matches()) {
            throw new IllegalArgumentException(
                    "GATEHOUSE_CORS_ORIGINS must list origins such as https://app.example.com, not " + setting);
        }
        return origin.replaceFirst(origin.startsWith("https:") ? ":443$" : ":80$", "");
    }
}
