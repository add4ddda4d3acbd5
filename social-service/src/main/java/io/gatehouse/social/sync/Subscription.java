package io.gatehouse.social.sync;

import io.gatehouse.social.accounts.Check;
import io.netty.handler.codec.DecoderException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.WebSocket;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One connection to an event stream. It gathers hints until they are taken, and stops reading while too many wait. */
final class Subscription {

    private static final int MOST_WAITING = 10_000;
    private static final Duration PING_AFTER = Duration.ofSeconds(15);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(45);

    private final Clock clock;
    private final Instant began;

    // All guarded by this.
    private final Set<Check> hints = new HashSet<>();
    private @Nullable WebSocket socket;
    private @Nullable Long seq;
    private boolean gap;
    private boolean ended;
    private String cause = "The connection was closed.";
    private Instant heardAt;

    /**
     * What came since the last one.
     *
     * @param seq absent if there is no place from which to go on
     */
    record Batch(List<Check> hints, @Nullable Long seq, boolean gap, boolean ended) {}

    Subscription(@Nullable Long seq, Clock clock) {
        this.seq = seq;
        this.clock = clock;
        this.began = clock.instant();
        this.heardAt = began;
    }

    /** With no cursor, whatever happened before now has been missed. */
    synchronized void opened(WebSocket opened) {
        socket = opened;
        gap = seq == null;
        opened.binaryMessageHandler(message -> take(Frame.ofCbor(message.getBytes())))
                .textMessageHandler(message -> take(Frame.ofJetstream(message)))
                .pongHandler(pong -> heard());
        opened.exceptionHandler(this::failed).closeHandler(closed -> end());
        if (ended) {
            opened.close();
        } else {
            opened.resume();
        }
    }

    /** A message that is too large would come again at the same cursor, for ever. */
    synchronized void failed(Throwable failure) {
        if (!ended) {
            cause = failure.toString();
        }
        if (socket != null && (failure instanceof DecoderException || failure instanceof IllegalStateException)) {
            seq = null;
        }
        end();
    }

    synchronized void end() {
        ended = true;
        if (socket != null && !socket.isClosed()) {
            socket.close();
        }
    }

    synchronized String cause() {
        return cause;
    }

    boolean hasLasted() {
        return began.plus(LONGEST_SILENCE).isBefore(clock.instant());
    }

    synchronized Batch drain() {
        Duration silence = Duration.between(heardAt, clock.instant());
        if (silence.compareTo(LONGEST_SILENCE) > 0) {
            end();
        } else if (socket != null && !ended) {
            socket.resume();
            if (silence.compareTo(PING_AFTER) > 0) {
                socket.writePing(Buffer.buffer());
            }
        }
        Batch batch = new Batch(List.copyOf(hints), seq, gap, ended);
        hints.clear();
        gap = false;
        return batch;
    }

    private synchronized void heard() {
        heardAt = clock.instant();
    }

    private synchronized void take(Frame frame) {
        heard();
        hints.addAll(frame.hints());
        gap |= frame.continuity() == Frame.Continuity.GAP;
        if (frame.continuity() == Frame.Continuity.FUTURE_CURSOR) {
            seq = null;
            end();
        } else if (frame.seq() != null && !ended) {
            seq = frame.seq();
        }
        if (socket != null && hints.size() >= MOST_WAITING) {
            socket.pause();
        }
    }
}
