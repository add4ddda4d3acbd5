package io.gatehouse.registry.consent;

import io.gatehouse.common.api.PageRequest;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Reads the rows of one page. The condition's parameters are numbered from 2. */
final class Keyset {

    private Keyset() {}

    static <T> Uni<List<T>> read(
            PanacheRepositoryBase<T, UUID> rows, String id, PageRequest page, String condition, Object... values) {
        Object[] parameters =
                Stream.concat(Stream.of(page.before()), Stream.of(values)).toArray();
        return Panache.withSession(
                () -> rows.find(id + " < ?1 and " + condition + " order by " + id + " desc", parameters)
                        .page(0, page.rowsToRead())
                        .list());
    }
}
