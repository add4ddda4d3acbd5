package io.gatehouse.common.outbound;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;

/**
 * The one client for URLs that strangers give us. It checks the addresses that a name resolves to and connects to
 * those same addresses, so a name that changes its answer gains nothing. It follows no redirect.
 */
@Singleton
public class OutboundHttp {

    private final Vertx vertx;
    private final Guard guard;
    private final Connections connections;

    public OutboundHttp(Vertx vertx, OutboundSettings settings, Resolver resolver) {
        this.vertx = vertx;
        this.guard = new Guard(settings, resolver);
        this.connections = new Connections(vertx, settings);
    }

    /** Answers on the subscriber's context, or fails with an {@link OutboundException} if no status line came. */
    public Uni<OutboundAnswer> send(OutboundRequest request) {
        return Uni.createFrom().emitter(result -> {
            Context context = vertx.getOrCreateContext();
            Exchange exchange = new Exchange(request, connections, context, result);
            context.runOnContext(ignored -> exchange.start(guard.addressesOf(request.target())));
        });
    }

    /** Fails as {@link #send} would before it connects. Opens no connection. */
    public Uni<Void> check(OutboundUrl target) {
        return guard.addressesOf(target).replaceWithVoid();
    }
}
