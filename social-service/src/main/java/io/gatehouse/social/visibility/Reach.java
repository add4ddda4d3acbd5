package io.gatehouse.social.visibility;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The apps that may hear of something.
 *
 * @param byDefault whether an app may that is not among the exceptions
 */
record Reach(boolean byDefault, Set<String> exceptions) {
    static final Reach EVERYWHERE = new Reach(true, Set.of());
    static final Reach NOWHERE = new Reach(false, Set.of());

    Reach and(Reach other) {
        boolean both = byDefault && other.byDefault;
        return new Reach(
                both,
                Stream.concat(exceptions.stream(), other.exceptions.stream())
                        .filter(app -> (includes(app) && other.includes(app)) != both)
                        .collect(Collectors.toSet()));
    }

    /** As CloudEvent extensions, which narrow an audience and never widen it. */
    Map<String, String> extensions() {
        return exceptions.isEmpty()
                ? Map.of()
                : Map.of(byDefault ? "excludeapps" : "onlyapps", String.join(",", new TreeSet<>(exceptions)));
    }

    private boolean includes(String app) {
        return byDefault != exceptions.contains(app);
    }
}
