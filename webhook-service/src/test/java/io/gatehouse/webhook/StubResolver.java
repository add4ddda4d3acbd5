package io.gatehouse.webhook;

import io.gatehouse.common.outbound.Resolver;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Stands in for DNS in this module's tests. A name that it was not told of does not resolve. */
@Singleton
class StubResolver implements Resolver {
    private final Map<String, InetAddress> addresses = new ConcurrentHashMap<>();

    void point(String host, InetAddress address) {
        addresses.put(host, address);
    }

    @Override
    public Uni<List<InetAddress>> addressesOf(String host) {
        return Uni.createFrom()
                .item(addresses.get(host))
                .onItem()
                .ifNull()
                .failWith(() -> new UnknownHostException(host))
                .map(List::of);
    }
}
