package io.gatehouse.common.outbound;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketClientOptions;
import io.vertx.core.http.WebSocketConnectOptions;
import io.vertx.core.net.SocketAddress;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.List;

/** WebSockets to URLs that strangers give us, behind the same guard as {@link OutboundHttp}. */
@Singleton
public class OutboundSockets {
    private static final int CONNECT_MILLIS = 5_000;
    private static final int LARGEST_MESSAGE = 5 << 20;

    private final Guard guard;
    private final WebSocketClient client;

    public OutboundSockets(Vertx vertx, OutboundSettings settings, Resolver resolver) {
        WebSocketClientOptions options = new WebSocketClientOptions()
                .setConnectTimeout(CONNECT_MILLIS)
                .setTrustOptions(CertificateCheck.trusting(settings))
                .setMaxFrameSize(LARGEST_MESSAGE)
                .setMaxMessageSize(LARGEST_MESSAGE)
                .setClosingTimeout(1);
        settings.proxy().map(EgressProxy::parse).ifPresent(options::setProxyOptions);
        this.guard = new Guard(settings, resolver);
        this.client = vertx.createWebSocketClient(options);
    }

    /** Opens it on that context. It comes paused, so that no message is lost before its handlers are set. */
    public Uni<WebSocket> open(OutboundUrl target, Context context) {
        return guard.addressesOf(target)
                .emitOn(task -> context.runOnContext(ignored -> task.run()))
                .chain(addresses -> UniHelper.toUni(connect(target, addresses).map(WebSocket::pause)));
    }

    /** With no addresses, the name is left to the proxy. */
    private Future<WebSocket> connect(OutboundUrl target, List<InetAddress> addresses) {
        InetAddress literal = target.literal();
        WebSocketConnectOptions options = new WebSocketConnectOptions()
                .setHost(literal == null ? target.host() : literal.getHostAddress())
                .setPort(target.port())
                .setSsl(target.secure())
                .setURI(target.pathAndQuery())
                .setAllowOriginHeader(false)
                .setTimeout(CONNECT_MILLIS)
                .putHeader("Host", target.authority());
        if (!addresses.isEmpty()) {
            options.setServer(SocketAddress.inetSocketAddress(
                    target.port(), addresses.get(0).getHostAddress()));
        }
        return client.connect(options)
                .recover(failure -> addresses.size() > 1
                        ? connect(target, addresses.subList(1, addresses.size()))
                        : Future.failedFuture(failure));
    }
}
