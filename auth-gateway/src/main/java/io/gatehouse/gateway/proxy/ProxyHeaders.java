package io.gatehouse.gateway.proxy;

import io.vertx.core.MultiMap;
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

    static void inward(MultiMap received, MultiMap sent) {
        received.forEach((name, value) -> {
            if (!isWithheld(name)) {
                sent.add(name, value);
            }
        });
    }

    /** The upstream's headers replace our defaults, such as {@code Cache-Control}. It cannot set our cookies. */
    static void outward(MultiMap received, MultiMap sent) {
        received.forEach((name, value) -> {
            if (!name.equalsIgnoreCase("set-cookie") && !name.equalsIgnoreCase("vary") && passesOut(name, value)) {
                sent.remove(name);
            }
        });
        received.forEach((name, value) -> {
            if (passesOut(name, value)) {
                sent.add(name, value);
            }
        });
    }

    private static boolean isWithheld(String name) {
        // CGI and its heirs read X_App_Id as X-App-Id.
        String plain = name.toLowerCase(Locale.ROOT).replace('_', '-');
        return HOP_BY_HOP.contains(plain)
                || WITHHELD.contains(plain)
                || (plain.startsWith("x-") && WITHHELD_PREFIXES.stream().anyMatch(plain::startsWith));
    }

    private static boolean passesOut(String name, String value) {
        String plain = name.toLowerCase(Locale.ROOT);
        return plain.equals("set-cookie") ? !OUR_COOKIES.matcher(value).matches() : !HOP_BY_HOP.contains(plain);
    }
}
