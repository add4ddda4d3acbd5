package io.gatehouse.gateway.proxy;

import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.ClientAddresses;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Which headers cross the gateway. */
@Singleton
class ProxyHeaders {

    private static final Set<String> HOP_BY_HOP = Set.of(
            "connection",
            "keep-alive",
            "proxy-authenticate",
            "proxy-authorization",
            "proxy-connection",
            "te",
            "trailer",
            "transfer-encoding",
            "upgrade",
            "http2-settings");

    /** Credentials, claims of identity, and whatever could change the method or the path that we checked. */
    private static final Set<String> WITHHELD = Set.of(
            "host",
            "expect",
            "content-length",
            "cookie",
            "authorization",
            "x-api-key",
            "x-protocol-app-token",
            "x-operator-key",
            "x-csrf-token",
            "x-acting-user",
            "x-app-id",
            "x-user",
            "x-real-ip",
            "forwarded",
            "remote-user",
            "x-rewrite-url",
            "x-method-override",
            "proxy");

    private static final List<String> WITHHELD_PREFIXES =
            List.of("x-user-", "x-forwarded-", "x-auth-", "x-remote-", "x-gatehouse-", "x-original-", "x-http-method");

    private static final String EXPOSED = "access-control-expose-headers";

    /** The upstream's values join ours. */
    private static final Set<String> ADDED_TO = Set.of("set-cookie", "vary", EXPOSED);

    private static final Pattern COMMA = Pattern.compile("\\s*,\\s*");
    private static final Pattern OUR_COOKIES = Pattern.compile("\\s*(sid|csrf-token)\\s*=.*");

    private static final CharSequence TRACEPARENT = HttpHeaders.createOptimized(TraceIds.HEADER);
    private static final CharSequence FORWARDED_FOR = HttpHeaders.createOptimized("X-Forwarded-For");
    private static final CharSequence FORWARDED_HOST = HttpHeaders.createOptimized("X-Forwarded-Host");
    private static final CharSequence FORWARDED_PROTO = HttpHeaders.createOptimized("X-Forwarded-Proto");
    private static final CharSequence APP_ID = HttpHeaders.createOptimized("X-App-Id");

    private final ClientAddresses addresses;

    // From the setting, since any caller can write a Host header.
    private final CharSequence publicHost;
    private final CharSequence publicScheme;

    ProxyHeaders(ClientAddresses addresses, @ConfigProperty(name = "gatehouse.public-url") URI publicUrl) {
        this.addresses = addresses;
        this.publicHost = HttpHeaders.createOptimized(publicUrl.getRawAuthority());
        this.publicScheme = HttpHeaders.createOptimized(publicUrl.getScheme());
    }

    void inward(Admitted admitted, MultiMap sent) {
        HttpServerRequest request = admitted.request();
        request.headers().forEach((name, value) -> {
            if (!isWithheld(name)) {
                sent.add(name, value);
            }
        });
        namedInConnection(request.headers()).forEach(sent::remove);
        if (admitted.token() != null) {
            sent.add(HttpHeaders.AUTHORIZATION, admitted.token().header());
        }
        sent.set(TRACEPARENT, TraceIds.traceparent(request))
                .add(FORWARDED_FOR, addresses.of(request))
                .add(FORWARDED_HOST, publicHost)
                .add(FORWARDED_PROTO, publicScheme);
        if (admitted.call().visitor() instanceof Visitor.App app) {
            sent.add(APP_ID, app.decision().key().appId().value());
        }
    }

    /**
     * The upstream's headers replace our defaults, such as {@code Cache-Control}. It cannot set our cookies, and has no
     * say in CORS but to show more of its headers to an origin that we allow.
     */
    static void outward(MultiMap received, MultiMap sent) {
        List<String> ownToTheHop = namedInConnection(received);
        boolean originAllowed = sent.contains(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN);
        Set<String> replaced = new HashSet<>(ADDED_TO);
        received.forEach((name, value) -> {
            String plain = name.toLowerCase(Locale.ROOT);
            if (passesOut(plain, value, originAllowed) && !ownToTheHop.contains(plain)) {
                if (replaced.add(plain)) {
                    sent.remove(name);
                }
                sent.add(name, value);
            }
        });
    }

    /** These are hop-by-hop too (RFC 9110, section 7.6.1). */
    private static List<String> namedInConnection(MultiMap headers) {
        return headers.contains(HttpHeaders.CONNECTION)
                ? List.of(COMMA.split(
                        String.join(",", headers.getAll(HttpHeaders.CONNECTION)).toLowerCase(Locale.ROOT)))
                : List.of();
    }

    private static boolean isWithheld(String name) {
        // CGI and its heirs read X_App_Id as X-App-Id.
        String plain = name.toLowerCase(Locale.ROOT).replace('_', '-');
        return HOP_BY_HOP.contains(plain)
                || WITHHELD.contains(plain)
                || (plain.startsWith("x-") && WITHHELD_PREFIXES.stream().anyMatch(plain::startsWith));
    }

    private static boolean passesOut(String name, String value, boolean originAllowed) {
        if (name.startsWith("access-control-")) {
            return originAllowed && name.equals(EXPOSED);
        }
        return name.equals("set-cookie") ? !OUR_COOKIES.matcher(value).matches() : !HOP_BY_HOP.contains(name);
    }
}
