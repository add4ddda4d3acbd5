package io.gatehouse.common.oauth;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses to which an app may have a user's browser sent (RFC 9700, sections 2.1 and 2.6). */
public record RedirectUris(List<String> registered) {
    private static final Pattern LOOPBACK =
            Pattern.compile("(http://(?:127(?:\\.\\d{1,3}){3}|\\[::1]|localhost))(?::(\\d{1,5}))?([/?].*)?");
    private static final Pattern OUR_PARAMETER = Pattern.compile("[?&](code|state|iss|error|error_description)(=|&|$)");
    private static final Pattern WEB_ORIGIN = Pattern.compile("(https?://[^/?#]+).*");

    /** Why nobody may be sent to this address, registered or not. */
    public static Optional<String> faultOf(String uri) {
        if (uri.contains("#")) {
            return Optional.of("has a fragment");
        }
        if (OUR_PARAMETER.matcher(uri).find()) {
            return Optional.of("has a parameter that the answer has too, such as state");
        }
        return uri.startsWith("http:") && !LOOPBACK.matcher(uri).matches()
                ? Optional.of("uses http, which only loopback may")
                : Optional.empty();
    }

    /** An origin as {@link #origins} has it. */
    public static String comparable(String origin) {
        return withoutLoopbackPort(origin.replaceFirst("^(https://.*):443$", "$1"));
    }

    /** Letter for letter, but that a native app may choose its port on loopback. */
    public boolean include(String uri) {
        return registered.stream().map(RedirectUris::withoutLoopbackPort).anyMatch(withoutLoopbackPort(uri)::equals);
    }

    public String require(String field, String uri) {
        if (!include(uri)) {
            throw ApiException.invalid(field, "is not one that the app has registered");
        }
        faultOf(uri).ifPresent(fault -> {
            throw ApiException.invalid(field, fault);
        });
        return uri;
    }

    /** Of the pages that a browser app runs in. */
    public List<String> origins() {
        return registered.stream()
                .filter(uri -> faultOf(uri).isEmpty())
                .map(WEB_ORIGIN::matcher)
                .filter(Matcher::matches)
                .map(parts -> comparable(parts.group(1)))
                .distinct()
                .toList();
    }

    /** The address with more in its query, of which it keeps its own part. */
    public static String withQuery(String uri, String query) {
        return URI.create(uri).toASCIIString() + (uri.contains("?") ? "&" : "?") + query;
    }

    private static String withoutLoopbackPort(String uri) {
        Matcher parts = LOOPBACK.matcher(uri);
        return parts.matches() && Integer.parseInt(requireNonNullElse(parts.group(2), "0")) <= 65_535
                ? parts.group(1) + requireNonNullElse(parts.group(3), "")
                : uri;
    }
}
