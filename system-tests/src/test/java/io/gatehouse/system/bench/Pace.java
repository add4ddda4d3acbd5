package io.gatehouse.system.bench;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** Load at a fixed rate. Latency counts from when an operation was due, so a stall cannot hide the wait behind it. */
final class Pace {
    interface Operation {
        void start(int number, long dueNanos);
    }

    private Pace() {}

    /** Returns how many it started. */
    static int run(int perSecond, Duration length, Operation operation) {
        int count = (int) (perSecond * length.toSeconds());
        long start = System.nanoTime();
        for (int number = 0; number < count; number++) {
            long due = start + number * 1_000_000_000L / perSecond;
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            operation.start(number, due);
        }
        return count;
    }

    static double p99Millis(Histogram nanos) {
        return nanos.getValueAtPercentile(99) / 1e6;
    }
}
