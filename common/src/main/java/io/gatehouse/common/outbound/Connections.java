package io.gatehouse.common.outbound;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.connections.ConnectionPool;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.RequestOptions;
import java.net.InetAddress;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The connections to strangers' servers, with the operator's CA and egress proxy. */
final class Connections {

    /** Callers set the real caps. A small pool would let one tenant of a shared host hold up the others. */
    private static final int PER_ADDRESS = 4_096;

    private static final int CONNECT_MILLIS = 5_000;

    private final ConnectionPool keptAlive;
    private final ConnectionPool usedOnce;
    private final boolean proxied;
    private final Set<HttpConnection> used = Collections.newSetFromMap(Caffeine.newBuilder()
            .weakKeys()
            .executor(Runnable::run)
            .<HttpConnection, Boolean>build()
            .asMap());

    Connections(Vertx vertx, OutboundSettings settings) {
        HttpClientOptions options = new HttpClientOptions()
                .setConnectTimeout(CONNECT_MILLIS)
                .setSslHandshakeTimeout(CONNECT_MILLIS)
                .setSslHandshakeTimeoutUnit(TimeUnit.MILLISECONDS)
                .setTrustOptions(CertificateCheck.trusting(settings));
        settings.proxy().map(EgressProxy::parse).ifPresent(options::setProxyOptions);
        this.keptAlive = new ConnectionPool(vertx, new HttpClientOptions(options).setKeepAliveTimeout(30), PER_ADDRESS);
        this.usedOnce = new ConnectionPool(vertx, new HttpClientOptions(options).setKeepAlive(false), PER_ADDRESS);
        this.proxied = settings.proxy().isPresent();
    }

    /** Fails with an {@link OutboundException}. */
    Future<HttpClientRequest> open(OutboundRequest request, List<InetAddress> addresses, boolean fresh) {
        OutboundUrl target = request.target();
        InetAddress literal = target.literal();
        // A proxy tunnels TLS, and is given the whole URL of anything else.
        String origin = proxied && !target.secure() ? "http://" + target.authority() : "";
        RequestOptions options = new RequestOptions()
                .setHost(literal == null ? target.host() : literal.getHostAddress())
                .setPort(target.port())
                .setSsl(target.secure())
                .setMethod(request.method())
                .setURI(origin + target.pathAndQuery())
                .setFollowRedirects(false);
        return (fresh ? usedOnce : keptAlive)
                .request(options, addresses)
                .recover(failure -> Future.failedFuture(Faults.whileConnecting(failure, proxied)));
    }

    /** Notes the use, and says whether there was an earlier one. */
    boolean isReused(HttpConnection connection) {
        return !used.add(connection);
    }
}
