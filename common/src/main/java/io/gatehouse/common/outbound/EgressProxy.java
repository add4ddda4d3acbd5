package io.gatehouse.common.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.net.ProxyOptions;
import java.net.URLDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The operator's HTTP proxy for outgoing requests. */
final class EgressProxy {

    private static final Pattern URL =
            Pattern.compile("http://(?:([^:@/]+):([^@/]*)@)?(?:\\[([\\p{XDigit}:]+)]|([\\w.-]+)):(\\d{1,5})/?");

    private EgressProxy() {}

    /** Throws an {@link IllegalArgumentException} whose message continues the setting's name, and holds no password. */
    static ProxyOptions parse(String url) {
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("must look like http://host:port or http://user:password@host:port");
        }
        ProxyOptions proxy = new ProxyOptions()
                .setHost(requireNonNullElse(parts.group(3), parts.group(4)))
                .setPort(Integer.parseInt(parts.group(5)));
        return parts.group(1) == null
                ? proxy
                : proxy.setUsername(decode(parts.group(1))).setPassword(decode(parts.group(2)));
    }

    private static String decode(String escaped) {
        if (escaped.matches(".*%(?!\\p{XDigit}{2}).*")) {
            throw new IllegalArgumentException("must spell a % in its user or password as %25");
        }
        return URLDecoder.decode(escaped.replace("+", "%2B"), UTF_8);
    }
}
