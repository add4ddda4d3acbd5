package io.gatehouse.gateway.proxy;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.ErrorAnswer;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.RefusalCode;
import io.quarkus.logging.Log;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import java.net.ProtocolException;
import org.jspecify.annotations.Nullable;

/** One request on its way to an upstream, and its answer on the way back. All of it runs on one event loop. */
final class Relay {

    /** How long an answer that nobody wants may take to end by itself, which keeps its connection. */
    private static final long DRAIN_MILLIS = 500;

    /** More than can have been read ahead, so an answer that goes on past this still has its connection to itself. */
    private static final long DRAIN_BYTES = 2 << 20;

    private final Vertx vertx;
    private final HttpServerRequest incoming;
    private final HttpServerResponse response;
    private final HttpClientRequest outgoing;
    private final Promise<Void> answered = Promise.promise();
    private final Promise<Void> over = Promise.promise();
    private @Nullable HttpClientResponse answer;
    private @Nullable WebSocketTunnel tunnel;
    private @Nullable HeldAnswer held;
    private boolean handshake;
    private boolean requestEnded;
    private boolean answerEnded;
    private boolean brokenOff;
    private boolean waitsForCaller;
    private long steps;
    private long drained;

    Relay(Vertx vertx, HttpServerRequest incoming, HttpClientRequest outgoing) {
        this.vertx = vertx;
        this.incoming = incoming;
        this.response = incoming.response();
        this.outgoing = outgoing.exceptionHandler(this::breakOff);
        outgoing.response().onComplete(this::handBack, this::breakOff);
    }

    /** Fails only if the caller can still be told why. */
    Future<Void> answered() {
        return answered.future();
    }

    /** Completes when the upstream's connection is no longer in use. */
    Future<Void> over() {
        return over.future();
    }

    /** Has the answer collected, and not passed on. It is then awaited even if the caller leaves, who may ask again. */
    Relay holding(HeldAnswer collected) {
        held = collected;
        return this;
    }

    void send(Buffer json) {
        requestEnded = true;
        outgoing.putHeader(HttpHeaders.CONTENT_TYPE, "application/json").end(json);
    }

    void stream(long limit) {
        String length = incoming.getHeader(HttpHeaders.CONTENT_LENGTH);
        boolean streamed = incoming.headers().contains(HttpHeaders.TRANSFER_ENCODING)
                || (incoming.version() == HttpVersion.HTTP_2 && !StreamingProxy.onlyReads(incoming.method()));
        if (WebSocketTunnel.isHandshake(incoming)) {
            handshake = true;
            Bodies.discard(incoming);
            WebSocketTunnel.upgrade(outgoing.headers());
            outgoing.connect();
        } else if (incoming.isEnded() || (length == null && !streamed)) {
            Bodies.discard(incoming);
            endRequest();
        } else if (length == null) {
            upload(outgoing.setChunked(true), limit);
        } else {
            upload(outgoing.putHeader(HttpHeaders.CONTENT_LENGTH, length), limit);
        }
    }

    boolean callerHasLeft() {
        return response.closed() && !response.ended() && (held == null || !requestEnded);
    }

    boolean isWebSocket() {
        return tunnel != null;
    }

    /** Whether the caller has yet to take what it was sent. The upstream is not read meanwhile. */
    boolean waitsForCaller() {
        return waitsForCaller;
    }

    /** Whether it is a write that has left whole, and waits for its answer. Ending it would undo nothing. */
    boolean awaitsResultOfWrite() {
        return requestEnded && answer == null && !StreamingProxy.onlyReads(incoming.method());
    }

    /** Grows whenever anything moves. */
    long progress() {
        return incoming.bytesRead() + response.bytesWritten() + steps;
    }

    /** Neither side can take what it has got so far for the whole: each is reset, and never ended. */
    void breakOff(Throwable why) {
        if (brokenOff || over.future().isComplete()) {
            return;
        }
        brokenOff = true;
        if (tunnel != null) {
            tunnel.close();
            return;
        }
        Bodies.discard(incoming);
        if (answer == null && !callerHasLeft()) {
            answered.fail(why);
        } else {
            answered.tryComplete();
            if (!response.ended()) {
                cutAnswer(why);
            }
        }
        if (answer != null) {
            answer.resume();
        }
        // A reset closes the connection, which by now carries someone else's request if this answer has come whole.
        vertx.setTimer(DRAIN_MILLIS, late -> resetUnlessOver());
    }

    /** For a caller that has left, or whose body broke off. */
    void abandon() {
        breakOff(ApiException.badRequest("incomplete_body", "The body broke off."));
    }

    private void cutAnswer(Throwable why) {
        if (!(why instanceof ApiException)) {
            Log.warnf("An answer from %s was cut: %s", outgoing.connection().remoteAddress(), why);
        }
        ErrorAnswer.breakOff(incoming);
    }

    private void resetUnlessOver() {
        if (over.tryComplete()) {
            outgoing.reset();
        }
    }

    private void upload(HttpClientRequest to, long limit) {
        to.drainHandler(room -> incoming.resume());
        incoming.handler(chunk -> {
                    if (incoming.bytesRead() > limit) {
                        breakOff(ApiException.tooLarge("The body", limit));
                        return;
                    }
                    if (held != null) {
                        held.request().add(chunk);
                    }
                    to.write(chunk);
                    if (to.writeQueueFull()) {
                        incoming.pause();
                    }
                })
                .exceptionHandler(cut -> abandon())
                .endHandler(end -> endRequest())
                .resume();
    }

    private void endRequest() {
        if (!brokenOff) {
            requestEnded = true;
            if (held != null) {
                held.request().end();
            }
            outgoing.end();
            finishIfWhole();
        }
    }

    private void handBack(HttpClientResponse head) {
        head.exceptionHandler(this::breakOff).endHandler(end -> endAnswer());
        head.handler(chunk -> write(head, chunk));
        if (!canBePassedOn(head)) {
            breakOff(new ProtocolException("The answer has a status or a transfer coding that is not valid here"));
        }
        if (brokenOff) {
            return;
        }
        if (held != null) {
            hold(head, held);
            return;
        }
        answer = head;
        steps++;
        response.setStatusCode(head.statusCode());
        ProxyHeaders.outward(head.headers(), response.headers());
        if (head.statusCode() == 101) {
            tunnel = new WebSocketTunnel(vertx, incoming, head);
            tunnel.open().onComplete(closed -> over.tryComplete());
            answered.complete();
            return;
        }
        boolean bodiless = head.statusCode() == 204 || head.statusCode() == 304;
        response.setChunked(!bodiless && !head.headers().contains(HttpHeaders.CONTENT_LENGTH));
        response.drainHandler(room -> {
            waitsForCaller = false;
            steps++;
            head.resume();
        });
        // Most heads leave with the body that came in the same read. That of a stream must not wait for one.
        vertx.runOnContext(afterThisRead -> {
            if (!response.headWritten()) {
                write(head, Buffer.buffer());
            }
        });
    }

    private void hold(HttpClientResponse head, HeldAnswer collected) {
        head.handler(chunk -> {
            steps++;
            if (brokenOff) {
                write(head, chunk);
            } else if (!collected.add(chunk)) {
                breakOff(new ProtocolException("The answer is too large to be kept for an Idempotency-Key"));
            }
        });
        head.endHandler(end -> {
            answerEnded = true;
            collected.end(head);
            answered.tryComplete();
            finishIfWhole();
        });
    }

    private void write(HttpClientResponse from, Buffer chunk) {
        if (brokenOff) {
            drained += chunk.length();
            if (drained > DRAIN_BYTES) {
                resetUnlessOver();
            }
            return;
        }
        RefusalCode.lookIn(chunk, incoming);
        response.write(chunk);
        if (response.writeQueueFull()) {
            waitsForCaller = true;
            from.pause();
        }
    }

    private void endAnswer() {
        answerEnded = true;
        if (!brokenOff) {
            boolean endsWithConnection = incoming.version() == HttpVersion.HTTP_1_0
                    && response.headWritten()
                    && !response.headers().contains(HttpHeaders.CONTENT_LENGTH);
            response.end();
            answered.complete();
            if (endsWithConnection) {
                incoming.connection().close();
            }
        }
        if (handshake) {
            // Refused. The request was left open for the frames that would have followed.
            resetUnlessOver();
        }
        finishIfWhole();
    }

    private void finishIfWhole() {
        if (requestEnded && answerEnded) {
            over.tryComplete();
        }
    }

    /** We ask for no transfer coding but chunks, and so undo no other (RFC 9112, section 6.1). */
    private static boolean canBePassedOn(HttpClientResponse head) {
        return head.statusCode() >= 100
                && head.statusCode() <= 999
                && head.headers().getAll(HttpHeaders.TRANSFER_ENCODING).stream().allMatch("chunked"::equalsIgnoreCase);
    }
}
