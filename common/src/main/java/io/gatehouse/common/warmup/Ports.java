package io.gatehouse.common.warmup;

import io.gatehouse.common.calls.Replicas;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;

/** Finds out whether services listen. A call would tell as well, but would log a warning while they are starting. */
@Singleton
class Ports {
    private final NetClient client;
    private final OwnPort own;

    Ports(Vertx vertx, OwnPort own) {
        this.client = vertx.createNetClient(new NetClientOptions().setConnectTimeout(1_000));
        this.own = own;
    }

    /** Fails unless each service has a replica that takes connections. */
    Uni<Void> requireOpen(List<Replicas> services) {
        return UniHelper.toUni(Future.all(services.stream().map(this::anyOpen).toList()))
                .replaceWithVoid();
    }

    Uni<Void> awaitOwn() {
        return Uni.createFrom()
                .deferred(() -> requireOpen(List.of(own.address())))
                .onFailure()
                .retry()
                .withBackOff(Duration.ofMillis(100), Duration.ofMillis(100))
                .indefinitely();
    }

    private Future<?> anyOpen(Replicas service) {
        return Future.any(service.addresses().stream().map(this::knock).toList());
    }

    private Future<Void> knock(URI address) {
        int standard = address.getScheme().equals("https") ? 443 : 80;
        return client.connect(address.getPort() < 0 ? standard : address.getPort(), address.getHost())
                .compose(socket -> socket.close());
    }
}
