package io.gatehouse.gateway.proxy;

import io.gatehouse.common.connections.ConnectionPool;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketServerExtensionHandler;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.impl.Http1xServerConnection;
import io.vertx.core.net.NetSocket;
import org.jspecify.annotations.Nullable;

/** Carries a WebSocket's bytes unread, so subprotocols, extensions and limits are between its two ends. */
final class WebSocketTunnel {

    /** How long the last frames of a caller that has left may wait for an upstream that does not read. */
    private static final long LINGER_MILLIS = 500;

    private final Vertx vertx;
    private final HttpServerRequest handshake;
    private final HttpConnection upstreamConnection;
    private final NetSocket upstream;
    private @Nullable NetSocket caller;

    WebSocketTunnel(Vertx vertx, HttpServerRequest handshake, HttpClientResponse accepted) {
        this.vertx = vertx;
        this.handshake = handshake;
        this.upstreamConnection = accepted.request().connection();
        this.upstream = accepted.netSocket().pause();
    }

    /** No other upgrade is carried: one to HTTP/2 would let requests past us unchecked. */
    static boolean isHandshake(HttpServerRequest request) {
        return request.method().equals(HttpMethod.GET)
                && request.version() == HttpVersion.HTTP_1_1
                && request.headers().contains(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET, /* caseInsensitive= */ true);
    }

    static void upgrade(MultiMap headers) {
        headers.set(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE).set(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
    }

    /** Completes when either end has closed, and the other has been told. */
    Future<?> open() {
        // Not toNetSocket(), after which Quarkus would count the request as in progress for ever.
        Http1xServerConnection connection = (Http1xServerConnection) handshake.connection();
        ChannelPipeline pipeline = connection.channel().pipeline();
        if (pipeline.get(WebSocketServerExtensionHandler.class) != null) {
            pipeline.remove(WebSocketServerExtensionHandler.class);
        }
        HttpServerResponse response = handshake.response();
        upgrade(response.headers());
        response.headersEndHandler(written -> response.headers().remove(HttpHeaders.CONTENT_LENGTH))
                .end();
        return connection.netSocket().compose(this::join).onComplete(closed -> close());
    }

    void close() {
        ConnectionPool.drop(upstreamConnection);
        if (caller != null) {
            caller.close();
        }
    }

    private Future<?> join(NetSocket socket) {
        caller = socket;
        Promise<Void> closed = Promise.promise();
        socket.closeHandler(left -> vertx.setTimer(LINGER_MILLIS, late -> closed.tryComplete()));
        socket.pipeTo(upstream).onComplete(ended -> closed.tryComplete());
        upstream.pipeTo(socket).onComplete(ended -> closed.tryComplete());
        return closed.future();
    }
}
