package io.gatehouse.registry.fields;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.oauth.RedirectUris;
import io.gatehouse.common.outbound.HostNames;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Domains and URLs, from how people type them to one form that every URL parser takes. */
public final class Addresses {

    private static final int MAX_URL_LENGTH = 2_000;
    private static final Pattern TYPED_DOMAIN = Pattern.compile("(?i)(?:https?://)?([^/:@?#\\s]+?)\\.?(:\\d{1,5})?/*");
    private static final Pattern WEB_URL =
            Pattern.compile("(?i)(https?://)(\\[[\\p{XDigit}:]+]|[^/:@?#\\s]+)(:\\d{1,5})?([/?#].*)?");
    private static final Pattern APP_URL = Pattern.compile(
            "(?i)(?!(?:https?|wss?|ftp|file|blob|data|javascript|vbscript):)[a-z][a-z0-9+.-]*:(//[\\w.-]*([/?#].*)?|/?[^/].*)");
    private static final Pattern HOST_NAME = Pattern.compile("((?!-)[a-z0-9-]+(?<!-)\\.)*[a-z][a-z0-9-]*(?<!-)");
    private static final Pattern IPV4 = Pattern.compile("((25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(\\.(?!$)|$)){4}");

    private Addresses() {}

    public static String domain(String field, String typed) {
        Matcher parts = TYPED_DOMAIN.matcher(typed.strip());
        return Optional.of(parts)
                .filter(match -> typed.length() <= MAX_URL_LENGTH && match.matches() && isPort(match.group(2)))
                .flatMap(match -> asciiHost(match.group(1)))
                .filter(host -> host.contains(".") || host.equals("localhost"))
                .map(host -> host + requireNonNullElse(parts.group(2), ""))
                .orElseThrow(
                        () -> ApiException.invalid(field, "must be a domain such as app.example.com, with no path"));
    }

    public static String webUrl(String field, String typed) {
        return web(typed.strip())
                .orElseThrow(() -> ApiException.invalid(field, "must be an http or https URL, with no user name"));
    }

    public static @Nullable String optionalWebUrl(String field, @Nullable String typed) {
        return typed == null ? null : webUrl(field, typed);
    }

    /** A mobile app's own scheme is welcome; one that runs code is not. */
    public static List<String> redirectUris(String field, @Nullable List<String> typed) {
        return Stream.ofNullable(typed)
                .flatMap(List::stream)
                .map(String::strip)
                .map(uri -> web(uri).or(() -> Optional.of(uri)
                                .filter(own ->
                                        parses(own) && APP_URL.matcher(own).matches()))
                        .orElseThrow(() -> ApiException.invalid(
                                field, "must hold absolute URLs, by http, https or the app's own scheme")))
                .distinct()
                .toList();
    }

    /** Also refuses those that registration takes, but to which no user would be sent. */
    public static List<String> usableRedirectUris(String field, List<String> typed) {
        List<String> uris = redirectUris(field, typed);
        uris.stream()
                .flatMap(uri -> RedirectUris.faultOf(uri).stream())
                .findFirst()
                .ifPresent(fault -> {
                    throw ApiException.invalid(field, "must hold no URL that " + fault);
                });
        return uris;
    }

    private static Optional<String> web(String url) {
        Matcher parts = WEB_URL.matcher(url);
        if (url.length() > MAX_URL_LENGTH || !parts.matches() || !isPort(parts.group(3))) {
            return Optional.empty();
        }
        String host = parts.group(2);
        return (host.startsWith("[") ? Optional.of(host) : asciiHost(host))
                .map(ascii -> parts.group(1).toLowerCase(Locale.ROOT) + ascii + url.substring(parts.end(2)))
                .filter(Addresses::parses);
    }

    private static Optional<String> asciiHost(String typed) {
        return HostNames.checked(typed)
                .filter(host ->
                        HOST_NAME.matcher(host).matches() || IPV4.matcher(host).matches());
    }

    private static boolean isPort(@Nullable String colonAndDigits) {
        return colonAndDigits == null || Integer.parseInt(colonAndDigits.substring(1)) <= 65_535;
    }

    private static boolean parses(String url) {
        try {
            return url.length() <= MAX_URL_LENGTH && new URI(url).isAbsolute();
        } catch (URISyntaxException malformed) {
            return false;
        }
    }
}
