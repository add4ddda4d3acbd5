package io.gatehouse.system.history;

import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** A short history. It runs late, because the processes that it restarts are slow at first. */
@Order(Integer.MAX_VALUE - 1)
class HistoryTest {
    @Test
    void oneFaultOfEachKindBreaksNoPromise() throws Exception {
        try (var history = new History()) {
            history.run(0);
        }
    }
}
