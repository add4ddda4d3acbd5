package io.gatehouse.common.outbound;

import static java.util.Objects.requireNonNullElse;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP URL, taken apart once, so that what is checked is what is called.
 *
 * @param host in ASCII and lower case; an IPv6 address keeps its brackets
 * @param literal present when the host is an address and not a name
 */
public record OutboundUrl(
        boolean secure,
        String host,
        int port,
        String pathAndQuery,
        @Nullable InetAddress literal) {

    private static final Pattern AUTHORITY = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[^:\\[\\]]+)(?::(\\d{0,5}))?");
    private static final Pattern NAME = Pattern.compile("[\\w-]{1,63}(\\.[\\w-]{1,63}){0,126}\\.?");

    /** Browsers and libc read such a host as an address: https://url.spec.whatwg.org/#ends-in-a-number-checker */
    private static final Pattern ENDS_IN_A_NUMBER = Pattern.compile("(.*\\.)?(\\d+|0x\\p{XDigit}*)\\.?");

    private static final Pattern DOTTED_QUAD = Pattern.compile("(0|[1-9]\\d{0,2})(\\.(0|[1-9]\\d{0,2})){3}");

    /** Throws an {@link OutboundException} that says what is wrong. */
    public static OutboundUrl parse(String url) {
        URI uri = uriOf(url);
        boolean secure = "https".equalsIgnoreCase(uri.getScheme());
        if (!secure && !"http".equalsIgnoreCase(uri.getScheme())) {
            throw invalid("must start with https:// or http://");
        }
        String authority = requireNonNullElse(uri.getRawAuthority(), "");
        if (authority.contains("@")) {
            throw invalid("must not hold a user name or password");
        }
        Matcher parts = AUTHORITY.matcher(authority);
        if (!parts.matches()) {
            throw invalid("must have a host, and perhaps a port");
        }
        String host = asciiHost(parts.group(1));
        return new OutboundUrl(secure, host, portOf(parts.group(2), secure), pathAndQueryOf(uri), literalOf(host));
    }

    /** The value of the {@code Host} header. */
    String authority() {
        return port == (secure ? 443 : 80) ? host : host + ":" + port;
    }

    private static URI uriOf(String url) {
        try {
            return new URI(url);
        } catch (URISyntaxException malformed) {
            throw invalid("is not well formed (" + malformed.getReason().toLowerCase(Locale.ROOT) + ")");
        }
    }

    private static String asciiHost(String host) {
        return HostNames.toAscii(host).orElseThrow(() -> invalid("must have a valid host name"));
    }

    private static int portOf(@Nullable String digits, boolean secure) {
        if (digits == null || digits.isEmpty()) {
            return secure ? 443 : 80;
        }
        int port = Integer.parseInt(digits);
        if (port < 1 || port > 65_535) {
            throw invalid("must have a port from 1 to 65535");
        }
        return port;
    }

    private static String pathAndQueryOf(URI uri) {
        String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
        String path = uri.getRawPath().isEmpty() ? "/" : uri.getRawPath();
        // Behind an authority, so that a path which starts with two slashes is not read as one.
        return URI.create("//h" + path + query).toASCIIString().substring("//h".length());
    }

    private static @Nullable InetAddress literalOf(String host) {
        boolean bracketed = host.startsWith("[");
        if (!bracketed && !ENDS_IN_A_NUMBER.matcher(host).matches()) {
            if (host.length() > 254 || !NAME.matcher(host).matches()) {
                throw invalid("must have a valid host name");
            }
            return null;
        }
        IPAddress address = bracketed || DOTTED_QUAD.matcher(host).matches()
                ? new IPAddressString(bracketed ? host.substring(1, host.length() - 1) : host).getAddress()
                : null;
        if (address == null) {
            throw invalid("must spell an IP address in the usual way, such as 203.0.113.7");
        }
        return address.toInetAddress();
    }

    private static OutboundException invalid(String complaint) {
        return new OutboundException(OutboundException.Kind.INVALID_URL, "The URL " + complaint + ".");
    }
}
