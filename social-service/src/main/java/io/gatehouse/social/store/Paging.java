package io.gatehouse.social.store;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.function.Function;

public final class Paging {
    private Paging() {}

    /** From rows in falling order of their column {@code id}. */
    public static <T> Page<T> of(PageRequest request, List<Row> rows, Function<Row, T> reader) {
        Page<Row> page = request.of(rows, row -> row.getUUID("id"));
        return new Page<>(page.map(reader), page.cursor());
    }
}
