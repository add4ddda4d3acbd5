package io.gatehouse.gateway.proxy;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;

/**
 * Breaks off exchanges in which no byte has moved for too long. The HTTP client's own timeout ends at the answer's
 * head. One serves one event loop, with one timer for all of its exchanges.
 */
final class Watchdog {
    private static final long BETWEEN_LOOKS_MS = 100;

    private final Set<Watch> watches = new HashSet<>();

    Watchdog(Vertx vertx) {
        vertx.setPeriodic(BETWEEN_LOOKS_MS, timer -> List.copyOf(watches).forEach(Watch::look));
    }

    Watch watch(Duration patience, HttpServerRequest incoming, HttpClientRequest outgoing) {
        Watch watch = new Watch(patience, incoming, outgoing);
        watches.add(watch);
        return watch;
    }

    final class Watch {
        private final Duration patience;
        private final HttpServerRequest incoming;
        private final HttpClientRequest outgoing;

        private long bytesMoved = -1;
        private long movedAt;

        private Watch(Duration patience, HttpServerRequest incoming, HttpClientRequest outgoing) {
            this.patience = patience;
            this.incoming = incoming;
            this.outgoing = outgoing;
        }

        void stop() {
            watches.remove(this);
        }

        private void look() {
            long moved = incoming.bytesRead() + incoming.response().bytesWritten();
            if (moved != bytesMoved) {
                bytesMoved = moved;
                movedAt = System.nanoTime();
            } else if (System.nanoTime() - movedAt >= patience.toNanos()) {
                stop();
                outgoing.reset(0, new TimeoutException("The upstream fell silent"));
            }
        }
    }
}
