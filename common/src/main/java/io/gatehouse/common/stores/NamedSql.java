package io.gatehouse.common.stores;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A statement whose parameters have names, written {@code #{name}} as in Vert.x's SQL templates. Unlike those, it is
 * parsed once for all transactions, and a name that is misspelt or left out is an error and not a null.
 */
public final class NamedSql {
    private static final Pattern PARAMETER = Pattern.compile("#\\{(\\w+)}");
    private static final Object UNSET = new Object();

    private final String text;
    private final List<String> names;
    private final @Nullable Object[] values;

    private NamedSql(String text, List<String> names, @Nullable Object[] values) {
        this.text = text;
        this.names = names;
        this.values = values;
    }

    public static NamedSql of(String template) {
        List<String> names = PARAMETER
                .matcher(template)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .toList();
        String text = PARAMETER
                .matcher(template)
                .replaceAll(found -> Matcher.quoteReplacement("$" + (names.indexOf(found.group(1)) + 1)));
        return new NamedSql(text, names, names.stream().map(name -> UNSET).toArray());
    }

    /** A copy in which this parameter has its value. */
    public NamedSql with(String name, @Nullable Object value) {
        int position = names.indexOf(name);
        if (position < 0) {
            throw new IllegalArgumentException("The statement has no parameter " + name + ", only " + names);
        }
        @Nullable Object[] more = values.clone();
        more[position] = value;
        return new NamedSql(text, names, more);
    }

    String text() {
        return text;
    }

    @Nullable
    Object[] arguments() {
        for (int position = 0; position < values.length; position++) {
            if (UNSET.equals(values[position])) {
                throw new IllegalStateException("The parameter " + names.get(position) + " has no value");
            }
        }
        return values;
    }
}
