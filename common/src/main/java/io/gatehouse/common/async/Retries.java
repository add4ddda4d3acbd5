package io.gatehouse.common.async;

import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import java.time.Duration;

public final class Retries {
    private Retries() {}

    /** For work that must not be dropped, whatever it fails with. The name opens a sentence in the log. */
    public static <T> Uni<T> untilDone(String name, Uni<T> work) {
        return work.onFailure()
                .invoke(failure -> Log.warnf("%s failed, and will be tried again: %s", name, failure))
                .onFailure()
                .retry()
                .withBackOff(Duration.ofMillis(200), Duration.ofSeconds(3))
                .indefinitely();
    }
}
