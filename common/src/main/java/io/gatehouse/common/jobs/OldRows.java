package io.gatehouse.common.jobs;

import java.time.Duration;
import java.util.Optional;

/**
 * Rows that a service has {@link Pruning} delete. It declares them as a bean.
 *
 * @param keptFor absent when they are kept for ever
 * @param deletion deletes at most {@code $2} rows whose time is before {@code $1}
 */
public record OldRows(Optional<Duration> keptFor, String deletion) {
    /** The condition compares with {@code $1}, and needs an index. */
    public static OldRows in(String table, String condition, Optional<Duration> keptFor) {
        return new OldRows(
                keptFor,
                "DELETE FROM %1$s WHERE ctid = ANY (ARRAY(SELECT ctid FROM %1$s WHERE %2$s LIMIT $2 FOR UPDATE SKIP LOCKED))"
                        .formatted(table, condition));
    }
}
