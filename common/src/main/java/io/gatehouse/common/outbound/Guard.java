package io.gatehouse.common.outbound;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.outbound.OutboundException.Kind;
import io.smallrye.mutiny.Uni;
import java.net.InetAddress;
import java.util.List;

/** Decides which addresses, if any, a target may be reached at. */
final class Guard {

    private final boolean allowHttp;
    private final boolean proxyResolvesNames;
    private final Resolver resolver;
    private final AddressRule rule;
    private final Cache<InetAddress, Boolean> verdicts =
            Caffeine.newBuilder().maximumSize(10_000).executor(Runnable::run).build();

    Guard(OutboundSettings settings, Resolver resolver) {
        this.allowHttp = settings.allowHttp();
        this.proxyResolvesNames = settings.proxy().isPresent() && settings.proxyResolvesNames();
        this.resolver = resolver;
        this.rule = new AddressRule(settings.allowedNetworks().orElse(List.of()));
    }

    /** All of them are permitted. There are none only for a name that is left to the proxy. */
    Uni<List<InetAddress>> addressesOf(OutboundUrl target) {
        if (!target.secure() && !allowHttp) {
            return Uni.createFrom().failure(new OutboundException(Kind.INVALID_URL, "The URL must use https."));
        }
        InetAddress literal = target.literal();
        if (literal == null && proxyResolvesNames) {
            return Uni.createFrom().item(List.of());
        }
        return (literal == null ? lookUp(target.host()) : Uni.createFrom().item(List.of(literal)))
                .invoke(addresses -> requirePermitted(target, addresses));
    }

    private Uni<List<InetAddress>> lookUp(String host) {
        return Uni.createFrom()
                .<List<InetAddress>>deferred(() -> resolver.addressesOf(host))
                .onFailure()
                .recoverWithItem(List.of());
    }

    private void requirePermitted(OutboundUrl target, List<InetAddress> addresses) {
        if (addresses.isEmpty()) {
            throw new OutboundException(Kind.DNS, "The name " + target.host() + " did not resolve.");
        }
        for (InetAddress address : addresses) {
            if (!verdicts.get(address, rule::permits)) {
                // Without the address, which would tell a stranger what our internal names resolve to.
                throw new OutboundException(
                        Kind.FORBIDDEN_ADDRESS, "The host " + target.host() + " is not on the public internet.");
            }
        }
    }
}
