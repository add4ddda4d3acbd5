package io.gatehouse.webhook.intake;

import java.time.Duration;

/**
 * Has a busy consumer rest between batches, so that the next is larger: much of a batch's cost is the same whatever its
 * size. It rests for as long as it has worked, so the nearer the load comes to the limit, the larger the batches grow.
 */
final class Pacing {
    private static final int BUSY = 16;
    private static final Duration LONGEST = Duration.ofMillis(50);

    private final int fullBatch;
    private boolean wasFull;

    Pacing(int fullBatch) {
        this.fullBatch = fullBatch;
    }

    /** None in a backlog, where the batch after a full one may only be the end of a fetch. */
    synchronized Duration restAfter(int records, Duration work) {
        boolean inBacklog = wasFull || records >= fullBatch;
        wasFull = records >= fullBatch;
        if (inBacklog || records < BUSY) {
            return Duration.ZERO;
        }
        return work.compareTo(LONGEST) < 0 ? work : LONGEST;
    }
}
