package io.gatehouse.gateway.account.identity;

import static java.util.Objects.requireNonNullElse;

import inet.ipaddr.HostName;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.outbound.Resolver;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.Cache;
import org.xbill.DNS.ExtendedResolver;
import org.xbill.DNS.Name;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;
import org.xbill.DNS.lookup.LookupSession;
import org.xbill.DNS.lookup.NoSuchDomainException;
import org.xbill.DNS.lookup.NoSuchRRSetException;

/** Every name that sign-in looks up, so that handles and hosts are asked of the same name servers. */
@Startup
@Singleton
public class Dns implements Resolver {
    private static final Duration PER_SERVER = Duration.ofSeconds(2);
    private static final Duration IN_ALL = Duration.ofSeconds(5);

    private final LookupSession session;

    Dns(IdentitySettings settings) {
        ExtendedResolver servers = settings.dnsServers()
                .map(listed -> new ExtendedResolver(listed.stream()
                        .map(server -> new SimpleResolver(serverAddress(server)))
                        .toArray(SimpleResolver[]::new)))
                .orElseGet(ExtendedResolver::new);
        Stream.of(servers.getResolvers()).forEach(server -> server.setTimeout(PER_SERVER));
        servers.setTimeout(IN_ALL);
        // Briefly, whatever the zone says: someone who has just mended a record tries again at once.
        Cache cache = new Cache();
        cache.setMaxCache(30);
        cache.setMaxNCache(5);
        this.session = LookupSession.builder()
                .resolver(servers)
                .cache(cache)
                .defaultHostsFileParser()
                .build();
    }

    /** Throws an {@link IllegalArgumentException} whose message continues the setting's name. */
    public static InetSocketAddress serverAddress(String entry) {
        HostName server = new HostName(entry.strip());
        if (entry.isBlank() || !server.isAddress()) {
            throw new IllegalArgumentException("must list IP addresses, each perhaps with a port");
        }
        return new InetSocketAddress(server.asInetAddress(), requireNonNullElse(server.getPort(), 53));
    }

    @Override
    public Uni<List<InetAddress>> addressesOf(String host) {
        return records(host, Type.A, ARecord.class, ARecord::getAddress)
                .chain(found -> found.isEmpty()
                        ? records(host, Type.AAAA, AAAARecord.class, AAAARecord::getAddress)
                        : Uni.createFrom().item(found));
    }

    /** Empty when the name has none. Fails when the name servers do not say. */
    Uni<List<String>> textsOf(String name) {
        return records(name, Type.TXT, TXTRecord.class, record -> String.join("", record.getStrings()));
    }

    private <R, T> Uni<List<T>> records(String name, int type, Class<R> kind, Function<R, T> value) {
        return Uni.createFrom()
                .deferred(() -> Detached.join(ask(name, type)))
                .map(records -> records.stream()
                        .filter(kind::isInstance)
                        .map(kind::cast)
                        .map(value)
                        .toList())
                .onFailure(Dns::saysThereIsNone)
                .recoverWithItem(List.of());
    }

    private CompletableFuture<List<?>> ask(String name, int type) {
        try {
            return session.lookupAsync(Name.fromString(name, Name.root), type)
                    .<List<?>>thenApply(result -> result.getRecords())
                    .toCompletableFuture();
        } catch (TextParseException tooLongForDns) {
            return CompletableFuture.completedFuture(List.of());
        }
    }

    private static boolean saysThereIsNone(Throwable failure) {
        return Failures.causes(failure)
                .anyMatch(cause -> cause instanceof NoSuchDomainException || cause instanceof NoSuchRRSetException);
    }
}
