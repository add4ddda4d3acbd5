package io.gatehouse.gateway.guarded;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Which headers cross the gateway. */
final class ProxyHeaders {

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

    private static final Pattern OUR_COOKIES = Pattern.compile("\\s*(sid|csrf-token)\\s*=.*");

    private ProxyHeaders() {}

    static MultiMap inward(MultiMap received) {
        MultiMap sent = HttpHeaders.headers();
        received.forEach((name, value) -> {
            // CGI and its heirs read X_App_Id as X-App-Id.
            String plain = name.toLowerCase(Locale.ROOT).replace('_', '-');
            if (!HOP_BY_HOP.contains(plain)
                    && !WITHHELD.contains(plain)
                    && WITHHELD_PREFIXES.stream().noneMatch(plain::startsWith)) {
                sent.add(name, value);
            }
        });
        return sent;
    }

    /** The upstream's headers replace our defaults, such as {@code Cache-Control}. It cannot set our cookies. */
    static void outward(MultiMap received, MultiMap sent) {
        for (String name : received.names()) {
            String plain = name.toLowerCase(Locale.ROOT);
            if (plain.equals("set-cookie")) {
                received.getAll(name).stream()
                        .filter(cookie -> !OUR_COOKIES.matcher(cookie).matches())
                        .forEach(cookie -> sent.add(name, cookie));
            } else if (plain.equals("vary")) {
                sent.add(name, received.getAll(name));
            } else if (!HOP_BY_HOP.contains(plain)) {
                sent.set(name, received.getAll(name));
            }
        }
    }
}
