package io.gatehouse.common.connections;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.errors.Failures;
import io.netty.handler.codec.http.HttpDecoderConfig;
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
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import javax.net.ssl.SSLException;

/**
 * HTTP/1.1 connections, pooled by address. A name that has moved thus gets new connections, however busy the old ones
 * were. Certificates are still checked against the name.
 */
public final class ConnectionPool {

    public static final int LARGEST_HEADERS = 64 << 10;

    /** How long an address has to take a connection while the name has another. */
    private static final long PATIENCE_MILLIS = 2_000;

    private static final Cache<SocketAddress, Boolean> FAILED_LATELY = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofSeconds(30))
            .build();

    private final HttpClient client;

    public ConnectionPool(Vertx vertx, HttpClientOptions options, int perAddress) {
        this.client = vertx.httpClientBuilder()
                .with(options)
                .with(new PoolOptions().setHttp1MaxSize(perAddress))
                .withConnectHandler(ConnectionPool::prepare)
                .build();
    }

    /**
     * A request, not yet sent, to the first of its host's addresses that takes a connection. With no addresses, the
     * name is left to the client's proxy.
     */
    public Future<HttpClientRequest> request(RequestOptions options, List<InetAddress> addresses) {
        if (addresses.isEmpty()) {
            return client.request(options);
        }
        List<SocketAddress> servers = new ArrayList<>(addresses.size());
        // By its digits: Vert.x would compare an InetAddress by the name that it came from.
        addresses.forEach(
                each -> servers.add(SocketAddress.inetSocketAddress(options.getPort(), each.getHostAddress())));
        servers.sort(Comparator.comparing(server -> FAILED_LATELY.getIfPresent(server) != null));
        return requestFromFirst(options, servers);
    }

    /** Not {@link HttpConnection#close}, which first waits to flush to a peer that may never read. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the close.
    public static void drop(HttpConnection connection) {
        ((ConnectionBase) connection).channelHandlerContext().close();
    }

    public static boolean isTls(Throwable failure) {
        return Failures.causes(failure).anyMatch(SSLException.class::isInstance);
    }

    private Future<HttpClientRequest> requestFromFirst(RequestOptions options, List<SocketAddress> servers) {
        SocketAddress first = servers.get(0);
        if (servers.size() == 1) {
            return client.request(options.setServer(first));
        }
        return client.request(new RequestOptions(options).setServer(first).setConnectTimeout(PATIENCE_MILLIS))
                .recover(failure -> {
                    FAILED_LATELY.put(first, true);
                    // A fault of TLS says more than that the next address was unreachable.
                    return requestFromFirst(options, servers.subList(1, servers.size()))
                            .recover(next -> Future.failedFuture(isTls(failure) ? failure : next));
                });
    }

    private static void prepare(HttpConnection connection) {
        connection.exceptionHandler(reportedByItsRequest -> {});
        // RFC 9112 lets a client take a bare line feed (section 2.2) and a length that is given twice (section 6.3).
        HttpDecoderConfig limits = new HttpDecoderConfig()
                .setMaxHeaderSize(LARGEST_HEADERS)
                .setStrictLineParsing(false)
                .setAllowDuplicateContentLengths(true);
        ((ConnectionBase) connection)
                .channelHandlerContext()
                .pipeline()
                .replace("codec", "codec", new ClientCodec(connection, limits));
    }
}
