package io.gatehouse.common.outbound;

import io.gatehouse.common.async.AsyncCache;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.resolver.dns.DnsNameResolver;
import io.netty.resolver.dns.DnsNameResolverBuilder;
import io.netty.resolver.dns.NoopDnsCache;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.quarkus.arc.DefaultBean;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.PreDestroy;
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

    private final EventLoopGroup thread = new NioEventLoopGroup(1, new DefaultThreadFactory("outbound-dns", true));
    private final DnsNameResolver dns = new DnsNameResolverBuilder(thread.next())
            .datagramChannelType(NioDatagramChannel.class)
            .socketChannelType(NioSocketChannel.class)
            .resolveCache(NoopDnsCache.INSTANCE)
            .build();
    private final AsyncCache<String, List<InetAddress>> answers =
            new AsyncCache<>(10_000, found -> Duration.ofSeconds(30));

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
