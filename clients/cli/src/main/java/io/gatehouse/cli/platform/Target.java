package io.gatehouse.cli.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A path and a query, in which whatever the user typed stays one value. */
public record Target(String value) {

    /** Each {@code %s} of the template takes one segment. */
    public static Target of(String template, String... segments) {
        if (Stream.of(segments).anyMatch(String::isBlank)) {
            throw Failure.usage("An id is empty.");
        }
        return new Target(
                template.formatted(Stream.of(segments).map(Target::escape).toArray()));
    }

    public Target with(String name, @Nullable Object parameter) {
        return parameter == null
                ? this
                : new Target(value + (value.contains("?") ? "&" : "?") + name + "=" + escape(parameter.toString()));
    }

    private static String escape(String text) {
        return URLEncoder.encode(text.strip(), UTF_8).replace("+", "%20");
    }
}
