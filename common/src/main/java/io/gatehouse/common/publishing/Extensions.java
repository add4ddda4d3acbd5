package io.gatehouse.common.publishing;

import io.gatehouse.common.spelling.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Picks out of a CloudEvent the publisher's own attributes, which go on to partners. It refuses nothing. */
final class Extensions {

    /** These name other apps and users, or the platform's insides, so even a near miss of one is withheld. */
    private static final List<String> PRIVATE =
            List.of("audience", "excludeapps", "onlyapps", "erasurekeys", "partitionkey", "traceparent", "tracestate");

    private static final Set<String> NOT_PASSED_ON = Set.of(
            "specversion",
            "id",
            "source",
            "type",
            "time",
            "subject",
            "datacontenttype",
            "data",
            "data_base64",
            "communitydid",
            "audience",
            "excludeapps",
            "onlyapps",
            "erasurekeys",
            "partitionkey",
            "traceparent",
            "tracestate",
            "baggage");

    /** The names that tracers give to their ids. */
    private static final Pattern TRACING =
            Pattern.compile("(?i)(x.?)?b3.*|.*(sentry.?trace|trace.?id|span.?id|trace.?context)");

    private static final Pattern NAME = Pattern.compile("[\\w-]{1,64}");

    /** The types of CloudEvents, as its JSON format writes them. */
    private static final Pattern VALUE = Pattern.compile("(?s)\".*|true|false|-?\\d{1,19}");

    private static final int MOST_CONSIDERED = 100;
    private static final int MAX_LENGTH = 4_096;

    private Extensions() {}

    static boolean isStandard(String name) {
        return NOT_PASSED_ON.contains(name);
    }

    /** As a JSON object, or null if there is none. Each that is left out is reported, with the reason. */
    static @Nullable String of(Map<String, String> members, BiConsumer<String, String> leftOut) {
        Map<String, String> candidates = new TreeMap<>();
        members.forEach((name, value) -> {
            if (!NOT_PASSED_ON.contains(name) && !TRACING.matcher(name).matches() && !value.equals("null")) {
                candidates.put(name, value);
            }
        });
        if (candidates.size() > MOST_CONSIDERED) {
            leftOut.accept("extensions", "there are more than " + MOST_CONSIDERED);
            return null;
        }
        StringJoiner object = new StringJoiner(",", "{", "}");
        candidates.forEach((name, value) -> {
            String member = '"' + name + "\":" + value;
            String objection = objectionTo(name, value, object.length() + member.length());
            if (objection == null) {
                object.add(member);
            } else {
                leftOut.accept(name, objection);
            }
        });
        return object.length() == "{}".length() ? null : object.toString();
    }

    private static @Nullable String objectionTo(String name, String value, int lengthWithIt) {
        if (!NAME.matcher(name).matches()) {
            return "its name must be 1 to 64 letters, digits, hyphens and underscores";
        }
        String reserved = Spelling.same(name, NOT_PASSED_ON)
                .or(() -> Spelling.nearMiss(name, PRIVATE))
                .orElse(null);
        if (reserved != null) {
            return "it looks like " + reserved;
        }
        if (!VALUE.matcher(value).matches()) {
            return "its value must be text, a whole number, true or false";
        }
        return lengthWithIt > MAX_LENGTH ? "the extensions may have " + MAX_LENGTH + " characters in all" : null;
    }
}
