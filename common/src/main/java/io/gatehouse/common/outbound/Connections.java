package io.gatehouse.common.outbound;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.net.impl.ConnectionBase;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Set;

/** HTTP/1.1 connections to a given address, with the certificate checked against the target's name. */
final class Connections {

    /** Callers set the real caps. A small pool would let one tenant of a shared host hold up the others. */
    private static final int PER_HOST = 4_096;

    private final HttpClient pooled;
    private final HttpClient unpooled;
    private final Set<HttpConnection> used = Collections.newSetFromMap(Caffeine.newBuilder()
            .weakKeys()
            .executor(Runnable::run)
            .<HttpConnection, Boolean>build()
            .asMap());

    Connections(Vertx vertx, HttpClientOptions options) {
        this.pooled = client(vertx, new HttpClientOptions(options).setKeepAliveTimeout(30));
        this.unpooled = client(vertx, new HttpClientOptions(options).setKeepAlive(false));
    }

    Future<HttpClientRequest> open(OutboundRequest request, InetAddress address, boolean fresh) {
        OutboundUrl target = request.target();
        return (fresh ? unpooled : pooled)
                .request(new RequestOptions()
                        .setServer(SocketAddress.inetSocketAddress(new InetSocketAddress(address, target.port())))
                        .setHost(target.literal() == null ? target.host() : address.getHostAddress())
                        .setPort(target.port())
                        .setSsl(target.secure())
                        .setMethod(request.method())
                        .setURI(target.pathAndQuery())
                        .setFollowRedirects(false));
    }

    /** Notes the use, and says whether there was an earlier one. */
    boolean isReused(HttpConnection connection) {
        return !used.add(connection);
    }

    /** Not {@link HttpConnection#close}, which first waits to flush to a peer that may never read. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the close.
    static void drop(HttpConnection connection) {
        ((ConnectionBase) connection).channelHandlerContext().close();
    }

    private static HttpClient client(Vertx vertx, HttpClientOptions options) {
        return vertx.httpClientBuilder()
                .with(options.setConnectTimeout(5_000))
                .with(new PoolOptions().setHttp1MaxSize(PER_HOST))
                .withConnectHandler(
                        connection -> InterimAnswers.skipOn(connection.exceptionHandler(reportedByItsExchange -> {})))
                .build();
    }
}
