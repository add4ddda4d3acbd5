package io.gatehouse.common.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The response header that names what a request had and we did not read. The names are percent-encoded. */
public final class IgnoredFields {

    public static final String HEADER = "X-Ignored-Fields";

    private static final CharSequence NAME = HttpHeaders.createOptimized(HEADER);
    private static final int MAX_LENGTH = 1_024;
    private static final String MORE = "...";
    private static final Pattern ENCODED = Pattern.compile("[\\w.*%-]{1,512}");

    private IgnoredFields() {}

    /** A team's service may set the header too, so nothing is assumed of it. */
    public static List<String> in(MultiMap headers) {
        String listed = headers.get(NAME);
        return listed == null
                ? List.of()
                : Stream.of(listed.split(","))
                        .map(String::strip)
                        .filter(ENCODED.asMatchPredicate().and(field -> !field.equals(MORE)))
                        .toList();
    }

    static void add(MultiMap headers, String field) {
        String encoded =
                URLEncoder.encode(field.isEmpty() ? "\"\"" : field, UTF_8).replace("+", "%20");
        String listed = headers.get(NAME);
        if (listed == null) {
            headers.set(NAME, encoded);
        } else if (!listed.endsWith(", " + MORE)) {
            headers.set(NAME, listed + ", " + (listed.length() + encoded.length() > MAX_LENGTH ? MORE : encoded));
        }
    }
}
