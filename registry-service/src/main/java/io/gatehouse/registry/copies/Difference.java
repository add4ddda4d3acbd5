package io.gatehouse.registry.copies;

import io.gatehouse.common.apps.CopyVersion;
import org.jspecify.annotations.Nullable;

/** How a follower's copy stands to the registry's record. */
enum Difference {
    NONE,
    /** The follower has missed a change, or the record altogether. */
    BEHIND,
    /** The follower has a change that the registry has lost. It would ignore the registry's next one. */
    AHEAD;

    static Difference between(CopyVersion record, @Nullable CopyVersion copy) {
        if (copy == null || copy.version() < record.version()) {
            return BEHIND;
        }
        return copy.agreesWith(record) ? NONE : AHEAD;
    }
}
