package io.gatehouse.common.api;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Part of a list, with a cursor while more remains. */
public record Page<T>(List<T> items, @Nullable String cursor) {

    public static final String CURSOR_DESCRIPTION = "Pass it as `cursor` to get the next page. Absent on the last one.";

    public <R> List<R> map(Function<T, R> view) {
        return items.stream().map(view).toList();
    }
}
