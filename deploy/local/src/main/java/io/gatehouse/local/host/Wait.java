package io.gatehouse.local.host;

import java.io.IOException;
import java.time.Duration;

public final class Wait {

    public interface Condition {
        boolean holds() throws IOException, InterruptedException;
    }

    private Wait() {}

    /** Returns whether the condition came true in time. */
    public static boolean until(Duration limit, Condition condition) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!condition.holds()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            Thread.sleep(200);
        }
        return true;
    }
}
