package io.gatehouse.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import java.net.URLDecoder;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path that every server behind us will read as we do. Whatever one of them might resolve, split or cut in another
 * way is refused, since we would then be guarding one route while it served another.
 *
 * @param segments decoded, and without the empty one after a final slash
 * @param target the path and the query as they came, to be sent on
 */
public record RequestPath(List<String> segments, String target) {

    private static final Pattern AMBIGUOUS = Pattern.compile(
            "//|[\\\\;#\\p{Cntrl}]|%(25)*(2f|5c|3b|[01]\\p{XDigit})|/(\\.|%(25)*2e){1,2}(/|$)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})|%00|\\p{Cntrl}");
    private static final Pattern RAW_BYTE = Pattern.compile("[\\x80-\\xff]");

    public static RequestPath parse(@Nullable String path, @Nullable String query) {
        if (path == null
                || !path.startsWith("/")
                || (!isPlain(path) && AMBIGUOUS.matcher(path).find())) {
            throw ApiException.badRequest(
                    "invalid_path",
                    "The path must not hold dot segments, doubled or encoded slashes, backslashes, semicolons or control characters.");
        }
        String target = query == null ? path : path + "?" + query;
        if (isPlain(target)) {
            return new RequestPath(split(path), target);
        }
        if (BROKEN_ESCAPE.matcher(target).find()) {
            throw ApiException.badRequest(
                    "invalid_path", "The URL holds a NUL character, or a % that two hex digits do not follow.");
        }
        return new RequestPath(
                split(escapeRawBytes(path)).stream().map(RequestPath::decode).toList(), escapeRawBytes(target));
    }

    public static List<String> split(String path) {
        return path.length() <= 1
                ? List.of()
                : List.of(path.substring(1, path.length() - (path.endsWith("/") ? 1 : 0))
                        .split("/", -1));
    }

    public boolean startsWith(List<String> prefix) {
        return segments.size() >= prefix.size()
                && segments.subList(0, prefix.size()).equals(prefix);
    }

    /** Most paths are letters, digits and single slashes, and are spared the patterns. */
    private static boolean isPlain(String text) {
        char previous = 0;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            boolean plain = next == '/'
                    ? previous != '/'
                    : next < 0x80 && (Character.isLetterOrDigit(next) || next == '-' || next == '_');
            if (!plain) {
                return false;
            }
            previous = next;
        }
        return true;
    }

    /** Some clients, curl among them, send a query in another script as bare UTF-8. */
    private static String escapeRawBytes(String text) {
        return RAW_BYTE.matcher(text)
                .replaceAll(raw -> "%%%02X".formatted((int) raw.group().charAt(0)));
    }

    private static String decode(String segment) {
        return URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
    }
}
