package io.gatehouse.system.bench;

import io.gatehouse.system.support.Shell;
import java.time.Duration;

/** Stops the benchmarks' stack, and starts it again on its data and ports, without the PDS. */
final class Restarts {
    private Restarts() {}

    /** Gives the time from {@code up} to ready. */
    static Duration restart(Bench bench) {
        int port = bench.stack().port(0);
        run("\"$BENCH_LAUNCHER\" down");
        long start = System.nanoTime();
        run("\"$BENCH_LAUNCHER\" up --port " + port + " --settings \"$PWD/system-tests/bench.env\" --detach");
        return Duration.ofNanos(System.nanoTime() - start);
    }

    private static void run(String command) {
        Shell.Result result = Shell.run(command);
        if (result.status() != 0) {
            throw new IllegalStateException(command + " failed:\n" + result.output());
        }
    }
}
