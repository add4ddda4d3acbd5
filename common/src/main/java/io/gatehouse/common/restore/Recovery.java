package io.gatehouse.common.restore;

import java.time.Instant;

/** A service's own part of {@link Restores}. It may block, and must be safe to repeat, also on two replicas at once. */
public interface Recovery {
    /** Makes up for what happened from this time on, as far as Kafka tells of it. */
    void recoverFrom(Instant since);
}
