package io.gatehouse.gateway.proxy;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.connections.ConnectionPool;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.CertificateCheck;
import io.gatehouse.common.outbound.OutboundSettings;
import io.gatehouse.gateway.access.Readmission;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Carries an admitted request to a team's service, and its answer back, holding neither in memory. */
@Singleton
class StreamingProxy {

    private final Vertx vertx;
    private final ProxyHeaders headers;
    private final Readmission readmission;
    private final UpstreamAddresses addresses;
    private final int connections;
    private final Map<URI, ConnectionShares> shares = new ConcurrentHashMap<>();

    /** A pool that the loops shared would hand half of its connections to the wrong thread. */
    @SuppressWarnings("ThreadLocalUsage") // There is one proxy, for the life of the process.
    private final ThreadLocal<Loop> ofThisLoop;

    private record Loop(ConnectionPool pool, Watchdog watchdog) {}

    StreamingProxy(
            Vertx vertx,
            ProxyHeaders headers,
            Readmission readmission,
            OutboundSettings outbound,
            @ConfigProperty(name = "gatehouse.upstream-connections", defaultValue = "1024") int connections) {
        if (connections < 1) {
            throw new IllegalArgumentException("GATEHOUSE_UPSTREAM_CONNECTIONS must be at least 1.");
        }
        this.vertx = vertx;
        this.headers = headers;
        this.readmission = readmission;
        this.addresses = new UpstreamAddresses(vertx);
        this.connections = connections;
        HttpClientOptions options = new HttpClientOptions()
                .setConnectTimeout(2_000)
                .setKeepAliveTimeout(4)
                .setTrustOptions(CertificateCheck.trusting(outbound));
        this.ofThisLoop = ThreadLocal.withInitial(
                () -> new Loop(new ConnectionPool(vertx, options, connections), new Watchdog(vertx)));
    }

    /** Such a request changes nothing, and is taken to have no body unless its headers declare one. */
    static boolean onlyReads(HttpMethod method) {
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    }

    Uni<Void> stream(Admitted admitted, Upstream upstream) {
        Bodies.requireDeclaredWithin(admitted.request(), upstream.maxBody());
        return exchange(admitted, upstream, admitted.call().path().target(), relay -> relay.stream(upstream.maxBody()));
    }

    /** For a request whose JSON body had to be read to admit it. */
    Uni<Void> send(Admitted admitted, Upstream upstream, String target, Buffer json) {
        return exchange(admitted, upstream, target, relay -> relay.send(json));
    }

    /** Once a request has left, its failure is an {@link ApiException}. After any other, the next replica is tried. */
    Uni<Void> exchange(Admitted admitted, Upstream upstream, String target, Consumer<Relay> start) {
        Function<URI, Uni<Void>> atReplica = origin -> {
            RequestOptions options = upstream.requestTo(origin)
                    .setMethod(admitted.request().method())
                    .setURI(target);
            ConnectionShares share = shares.computeIfAbsent(origin, first -> new ConnectionShares(connections));
            Runnable release = () -> share.release(admitted.caller());
            return Detached.join(share.take(admitted.caller(), upstream.timeout()))
                    .onFailure()
                    .transform(full -> upstream.busy())
                    .chain(() -> connect(options).onFailure().invoke(release))
                    .chain(outgoing -> relay(admitted, upstream, outgoing, start, release));
        };
        return upstream.replicas().call(atReplica, failure -> !(failure instanceof ApiException));
    }

    private Uni<HttpClientRequest> connect(RequestOptions options) {
        return addresses
                .of(options.getHost())
                .chain(found -> UniHelper.toUni(ofThisLoop.get().pool().request(options, found)));
    }

    private Uni<Void> relay(
            Admitted admitted, Upstream upstream, HttpClientRequest outgoing, Consumer<Relay> start, Runnable release) {
        Relay relay = new Relay(vertx, admitted.request(), outgoing);
        relay.over().onComplete(over -> release.run());
        Route.Call call = admitted.call();
        Watchdog watchdog = ofThisLoop.get().watchdog();
        watchdog.watch(
                relay, upstream.timeout(), () -> readmission.confirm(call.attempt(), call.visitor(), admitted.user()));
        headers.inward(admitted, outgoing.headers());
        if (relay.callerHasLeft()) {
            relay.abandon();
        } else {
            start.accept(relay);
        }
        return UniHelper.toUni(relay.answered())
                .onFailure()
                .transform(failure -> upstream.explain(failure, call.request().method()));
    }
}
