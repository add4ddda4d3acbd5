package io.gatehouse.common.input;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.spelling.Spelling;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpServerRequest;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** The rule itself, at one place in a request: its query, its body, or an object within that. */
public final class FieldNames {

    /** Each costs a comparison with every known name. */
    private static final int MOST_UNKNOWN = 1_000;

    /** Longer than any name of ours, and too short to repeat a key that was sent in a name's place. */
    private static final int LONGEST_SHOWN = 40;

    private final String path;
    private final Set<String> unknown;
    private final Consumer<String> onIgnored;

    public FieldNames(Consumer<String> onIgnored) {
        this("", new HashSet<>(), onIgnored);
    }

    private FieldNames(String path, Set<String> unknown, Consumer<String> onIgnored) {
        this.path = path;
        this.unknown = unknown;
        this.onIgnored = onIgnored;
    }

    /** Names what it ignores in the answer to this request. */
    public static FieldNames of(HttpServerRequest request) {
        return reportingIn(request.response().headers());
    }

    public static FieldNames reportingIn(MultiMap headers) {
        return new FieldNames(field -> IgnoredFields.add(headers, field));
    }

    /** For the object that a field holds. */
    public FieldNames within(String field) {
        return new FieldNames(pathOf(field) + ".", unknown, onIgnored);
    }

    /** The values by their fields' own names, without those that are ignored. */
    public <V> Map<String, V> read(Iterable<Map.Entry<String, V>> given, Collection<String> known) {
        return read(given, known, Object::equals);
    }

    public <V> Map<String, V> read(
            Iterable<Map.Entry<String, V>> given, Collection<String> known, BiPredicate<V, V> agree) {
        Map<String, V> values = new LinkedHashMap<>();
        for (Map.Entry<String, V> entry : given) {
            match(entry.getKey(), known).ifPresent(field -> {
                V earlier = values.putIfAbsent(field, entry.getValue());
                if (earlier != null && !agree.test(earlier, entry.getValue())) {
                    throw ApiException.invalid(pathOf(field), "is given twice, with different values");
                }
            });
        }
        return values;
    }

    /** The field that a name stands for. Empty if it is ignored. */
    public Optional<String> match(String given, Collection<String> known) {
        Optional<String> field = Spelling.same(given, known);
        if (field.isEmpty() && unknown.add(path + given)) {
            if (unknown.size() > MOST_UNKNOWN) {
                throw ApiException.invalid("body", "has more than " + MOST_UNKNOWN + " unknown fields");
            }
            Spelling.nearMiss(given, known).ifPresent(meant -> {
                throw ApiException.invalid(pathOf(given), "is not known, and probably stands for " + meant);
            });
            onIgnored.accept(pathOf(given));
        }
        return field;
    }

    String pathOf(String name) {
        return path + (name.length() > LONGEST_SHOWN ? name.substring(0, LONGEST_SHOWN) + "..." : name);
    }
}
