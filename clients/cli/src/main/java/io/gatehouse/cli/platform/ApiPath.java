package io.gatehouse.cli.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A path and a query, in which whatever the user typed stays one value. */
public record ApiPath(String value) {

    /** Each {@code %s} of the template takes one segment. */
    public static ApiPath of(String template, String... segments) {
        if (Stream.of(segments).anyMatch(String::isBlank)) {
            throw CommandFailure.usage("An id is empty.");
        }
        return new ApiPath(
                template.formatted(Stream.of(segments).map(ApiPath::escape).toArray()));
    }

    public ApiPath with(String name, @Nullable Object parameter) {
        return parameter == null
                ? this
                : new ApiPath(value + (value.contains("?") ? "&" : "?") + name + "=" + escape(parameter.toString()));
    }

    private static String escape(String text) {
        return URLEncoder.encode(text.strip(), UTF_8).replace("+", "%20");
    }
}
