package io.gatehouse.gateway.guarded;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** Breaks off an exchange in which no byte has moved for too long. The HTTP client's own timeout ends at the answer's head. */
final class Watchdog {

    private static final int LOOKS = 4;

    private final Vertx vertx;
    private final HttpServerRequest incoming;
    private final HttpClientRequest outgoing;
    private final long timer;
    private long bytesMoved;
    private int idleLooks;

    Watchdog(Vertx vertx, Duration patience, HttpServerRequest incoming, HttpClientRequest outgoing) {
        this.vertx = vertx;
        this.incoming = incoming;
        this.outgoing = outgoing;
        this.timer = vertx.setPeriodic(Math.max(1, patience.toMillis() / LOOKS), id -> look());
    }

    void stop() {
        vertx.cancelTimer(timer);
    }

    private void look() {
        long moved = incoming.bytesRead() + incoming.response().bytesWritten();
        idleLooks = moved == bytesMoved ? idleLooks + 1 : 0;
        bytesMoved = moved;
        if (idleLooks == LOOKS) {
            stop();
            outgoing.reset(0, new TimeoutException("The upstream fell silent"));
        }
    }
}
