package io.gatehouse.webhook.protocol;

import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How many deliveries are in each state.
 *
 * @param waiting pending and due, but not in flight
 * @param delayed pending, and not due yet
 * @param delivered every success so far, which retention does not lower
 */
record StatusCounts(
        long queued,
        long retrying,
        long waiting,
        long inFlight,
        long delayed,
        long delivered,
        long deadLettered,
        long replayable,
        @Nullable Instant oldestQueuedAt,
        @Nullable Instant oldestRetryingAt,
        @Nullable Instant lastDeadLetteredAt) {

    /** The protocol has a status {@code failed}. No delivery here has it: a failure is retried or is a dead letter. */
    static final long FAILED = 0;

    static StatusCounts of(Row row) {
        return new StatusCounts(
                row.getLong("queued"),
                row.getLong("retrying"),
                row.getLong("waiting"),
                row.getLong("in_flight"),
                row.getLong("delayed"),
                row.getLong("delivered"),
                row.getLong("dead_lettered"),
                row.getLong("replayable"),
                Sql.instantOrNull(row, "oldest_queued_at"),
                Sql.instantOrNull(row, "oldest_retrying_at"),
                Sql.instantOrNull(row, "last_dead_lettered_at"));
    }

    ProtocolWorkers workers() {
        return new ProtocolWorkers(waiting, inFlight, delayed, delivered, deadLettered);
    }
}
