package io.gatehouse.common.outbound;

import io.gatehouse.common.async.AsyncCache;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.resolver.dns.DnsNameResolver;
import io.netty.resolver.dns.DnsNameResolverBuilder;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.quarkus.arc.DefaultBean;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Asks the hosts file and the system's name servers. Unlike the JDK's resolver, it holds no thread for a slow name. */
@Singleton
@DefaultBean
@SuppressWarnings("FutureReturnValueIgnored") // Netty returns futures for chaining.
class DnsResolver implements Resolver {

    private static final int LONGEST_TTL_SECONDS = 30;

    private final EventLoopGroup thread = new NioEventLoopGroup(1, new DefaultThreadFactory("outbound-dns", true));
    private final DnsNameResolver dns;

    /** Netty's cache obeys the TTL. This one shares a look-up, and spares most callers the hop to Netty's thread. */
    private final AsyncCache<String, List<InetAddress>> answers =
            new AsyncCache<>(10_000, found -> Duration.ofSeconds(1));

    @Inject
    DnsResolver(OutboundSettings settings) {
        this(settings, new DnsNameResolverBuilder());
    }

    /** A name with a dot is asked as it is, whatever {@code ndots} says. Only private names need the search list. */
    DnsResolver(OutboundSettings settings, DnsNameResolverBuilder system) {
        if (settings.allowedNetworks().isEmpty()) {
            system.searchDomains(List.of());
        }
        this.dns = system.eventLoop(thread.next())
                .datagramChannelType(NioDatagramChannel.class)
                .socketChannelType(NioSocketChannel.class)
                .ndots(1)
                .ttl(0, LONGEST_TTL_SECONDS)
                .build();
    }

    @Override
    public Uni<List<InetAddress>> addressesOf(String host) {
        return answers.get(host, () -> ask(host));
    }

    private Uni<List<InetAddress>> ask(String host) {
        return Uni.createFrom().emitter(answer -> {
            var lookup = dns.resolveAll(host);
            lookup.addListener(done -> {
                if (lookup.isSuccess()) {
                    answer.complete(List.copyOf(lookup.getNow()));
                } else {
                    answer.fail(lookup.cause());
                }
            });
        });
    }

    @PreDestroy
    void close() {
        dns.close();
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }
}
