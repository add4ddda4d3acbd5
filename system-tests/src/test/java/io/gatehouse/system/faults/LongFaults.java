package io.gatehouse.system.faults;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The long form of the fault suite. Its name keeps it out of the usual run: {@code ./gatehouse test LongFaults}. */
class LongFaults {

    /** Past the minute after which a Kafka consumer, as usually configured, gives up for good. */
    private static final Duration OVER_A_MINUTE = Duration.ofSeconds(70);

    /** Past the socket timeouts, a consumer's session and a cached decision's life. */
    private static final Duration A_WHILE = Duration.ofSeconds(35);

    @Test
    void everyReplicaIsKilledInTurn() throws InterruptedException {
        try (var drill = new Drill()) {
            for (String service : Drill.SERVICES) {
                drill.kill(1, List.of(service));
                drill.kill(2, List.of(service));
            }
            drill.assertPromisesKept();
        }
    }

    @Test
    void aWholeRollingRestartFailsNoRequest() throws InterruptedException {
        try (var drill = new Drill()) {
            drill.restartInGoodOrder(1, Drill.SERVICES);
            drill.restartInGoodOrder(2, Drill.SERVICES);
            drill.assertPromisesKept();
        }
    }

    @Test
    void postgresIsAwayForOverAMinute() throws InterruptedException {
        try (var drill = new Drill()) {
            drill.stopStore("postgres", OVER_A_MINUTE);
            drill.freezeStore("postgres", OVER_A_MINUTE);
            drill.assertPromisesKept();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis", "kafka"})
    void anotherStoreIsAwayForAWhile(String store) throws InterruptedException {
        try (var drill = new Drill()) {
            drill.stopStore(store, A_WHILE);
            drill.freezeStore(store, A_WHILE);
            drill.assertPromisesKept();
        }
    }
}
