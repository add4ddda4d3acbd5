package io.gatehouse.system.history;

import org.junit.jupiter.api.Test;

/** Its name keeps it out of the usual run: {@code ./gatehouse test LongHistory}, with {@code -Dseed} or {@code -Dsteps}. */
class LongHistory {
    @Test
    void tenThousandStepsBreakNoPromise() throws Exception {
        try (var history = new History()) {
            history.run(Integer.getInteger("steps", 10_000));
        }
    }
}
