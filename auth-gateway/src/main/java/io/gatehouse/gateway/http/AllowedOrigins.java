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

    /** What an OAuth client reads before it has said who it is. */
    private static final List<String> PUBLISHED =
            List.of("/.well-known/openid-configuration", "/.well-known/oauth-authorization-server", "/oauth/jwks");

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
        if (unlisted(request).isPresent()) {
            throw ApiException.forbidden("origin_not_allowed", "This origin is not on the platform's CORS allow-list.");
        }
    }

    public static boolean isPreflight(HttpServerRequest request) {
        return request.method().equals(HttpMethod.OPTIONS)
                && request.headers().contains(HttpHeaders.ORIGIN)
                && request.headers().contains(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD);
    }

    /** The origin of a page that is not on the list, if the request is from one. */
    public Optional<String> unlisted(HttpServerRequest request) {
        return Optional.ofNullable(request.getHeader(HttpHeaders.ORIGIN)).filter(origin -> !permits(origin));
    }

    /** Lets the page read the answer, though not one to a request with cookies. A preflight is then answered. */
    public static void share(HttpServerRequest request, String origin) {
        HttpServerResponse response = request.response();
        response.putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                .putHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN)
                .putHeader(
                        HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS,
                        "RateLimit-Limit, RateLimit-Remaining, RateLimit-Reset, Retry-After, WWW-Authenticate, x-csrf-token, X-Ignored-Fields, Idempotent-Replayed");
        if (isPreflight(request)) {
            response.putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, PATCH, DELETE")
                    .putHeader(
                            HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS,
                            requireNonNullElse(request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS), ""))
                    .putHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "600")
                    .setStatusCode(204)
                    .end();
        }
    }

    /** Adds the CORS headers that the list calls for. True if the request was a preflight that is then answered. */
    boolean answersPreflight(HttpServerRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (!others.isEmpty()) {
            request.response().putHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
        }
        if (origin == null) {
            return false;
        }
        if (permits(origin)) {
            request.response().putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
            share(request, origin);
        } else if (PUBLISHED.contains(request.path())) {
            share(request, "*");
        } else {
            return false;
        }
        return isPreflight(request);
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
