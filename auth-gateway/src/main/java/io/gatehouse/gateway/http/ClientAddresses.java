package io.gatehouse.gateway.http;

import static java.util.Objects.requireNonNullElse;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import io.quarkus.runtime.Startup;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Finds the client's address. {@code X-Forwarded-For} is believed only as far back as it was written by our proxies. */
@Startup
@Singleton
public class ClientAddresses {

    private static final CharSequence FORWARDED_FOR = HttpHeaders.createOptimized("X-Forwarded-For");
    private static final Pattern WITH_PORT = Pattern.compile("\\[(.+)](?::\\d+)?|([\\d.]+):\\d+");

    private final List<IPAddress> proxies;

    ClientAddresses(@ConfigProperty(name = "gatehouse.trusted-proxies") Optional<List<String>> proxies) {
        this.proxies =
                proxies.orElse(List.of()).stream().map(ClientAddresses::network).toList();
    }

    public String of(HttpServerRequest request) {
        return behind(request.remoteAddress().hostAddress(), request.headers().getAll(FORWARDED_FOR));
    }

    /** What limits count by: the address, or for IPv6 its /64, all of which one subscriber holds. */
    public String networkOf(HttpServerRequest request) {
        String address = of(request);
        return address.indexOf(':') < 0
                ? address
                : parse(address)
                        .map(ip -> ip.toPrefixBlock(64).toCanonicalString())
                        .orElse(address);
    }

    String behind(String peer, List<String> forwardedFor) {
        if (proxies.isEmpty() || forwardedFor.isEmpty()) {
            return peer;
        }
        String[] hops = String.join(",", forwardedFor).split(",", -1);
        Optional<IPAddress> client = parse(peer);
        for (int i = hops.length - 1; i >= 0 && client.filter(this::isProxy).isPresent(); i--) {
            Optional<IPAddress> earlier = parse(hops[i].strip());
            if (earlier.isEmpty()) {
                break;
            }
            client = earlier;
        }
        return client.map(IPAddress::toCanonicalString).orElse(peer);
    }

    private boolean isProxy(IPAddress address) {
        return proxies.stream().anyMatch(network -> network.contains(address));
    }

    private static Optional<IPAddress> parse(String hop) {
        Matcher withPort = WITH_PORT.matcher(hop);
        String host = withPort.matches() ? requireNonNullElse(withPort.group(1), withPort.group(2)) : hop;
        return Optional.ofNullable(host.isEmpty() ? null : new IPAddressString(host).getAddress())
                .filter(address -> !address.isMultiple())
                .map(address -> address.isIPv6() && address.toIPv6().isIPv4Mapped() ? address.toIPv4() : address);
    }

    private static IPAddress network(String setting) {
        IPAddress network = new IPAddressString(setting.strip()).getAddress();
        if (network == null) {
            throw new IllegalArgumentException(
                    "GATEHOUSE_TRUSTED_PROXIES must list addresses or CIDR ranges, not " + setting);
        }
        return network.toPrefixBlock();
    }
}
