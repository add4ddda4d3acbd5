package io.gatehouse.system.bench;

import java.time.Duration;

/** So many operations in so much time. */
record Rate(long count, Duration took) {
    double perSecond() {
        return count * 1e9 / took.toNanos();
    }
}
