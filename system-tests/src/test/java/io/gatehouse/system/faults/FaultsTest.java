package io.gatehouse.system.faults;

import java.time.Duration;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The short form of the fault suite. It runs late, because the processes that it restarts are slow at first. */
@Order(Integer.MAX_VALUE - 1)
class FaultsTest {

    /** The kills come first, so that the dead worker's leases run out while the stores take their turns. */
    @Test
    void noFaultBreaksAPromise() throws InterruptedException {
        try (var drill = new Drill()) {
            drill.kill(1, Drill.SERVICES);
            for (String store : Drill.STORES) {
                drill.freezeStore(store, Duration.ZERO);
                drill.restartStore(store);
            }
            drill.assertPromisesKept();
        }
    }

    @Test
    void aStepOfARollingRestartFailsNoRequest() throws InterruptedException {
        try (var drill = new Drill()) {
            drill.restartInGoodOrder(2, Drill.SERVICES);
            drill.assertPromisesKept();
        }
    }
}
