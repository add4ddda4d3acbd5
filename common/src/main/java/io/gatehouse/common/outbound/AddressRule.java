package io.gatehouse.common.outbound;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressNetwork.IPAddressGenerator;
import inet.ipaddr.IPAddressString;
import java.net.InetAddress;
import java.util.List;

/** Permits the addresses of the public internet, and those that the operator listed. */
public final class AddressRule {

    /** From the IANA special-purpose address registries, with multicast. */
    private static final List<IPAddress> NOT_PUBLIC = blocks(List.of("""
            0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24
            192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
            2001::/23 2001:db8::/32 2002::/16 3fff::/20""".split("\\s+")));

    private static final IPAddress GLOBAL_UNICAST = block("2000::/3");

    /** Each of these ends in an IPv4 address, which is where the packets go: IPv4-mapped, and NAT64. */
    private static final List<IPAddress> WRAPPING_IPV4 = blocks(List.of("::ffff:0:0/96", "64:ff9b::/96"));

    private final List<IPAddress> allowed;

    public AddressRule(List<String> allowedNetworks) {
        this.allowed = blocks(allowedNetworks);
    }

    public boolean permits(InetAddress candidate) {
        IPAddress given = new IPAddressGenerator().from(candidate.getAddress());
        IPAddress address = within(WRAPPING_IPV4, given) ? given.toIPv6().getEmbeddedIPv4Address() : given;
        return within(allowed, address)
                || ((address.isIPv4() || GLOBAL_UNICAST.contains(address)) && !within(NOT_PUBLIC, address));
    }

    private static boolean within(List<IPAddress> blocks, IPAddress address) {
        return blocks.stream().anyMatch(block -> block.contains(address));
    }

    private static List<IPAddress> blocks(List<String> networks) {
        return networks.stream().map(AddressRule::block).toList();
    }

    private static IPAddress block(String network) {
        IPAddress parsed = network.isBlank() ? null : new IPAddressString(network.strip()).getAddress();
        if (parsed == null) {
            throw new IllegalArgumentException("must list addresses or CIDR blocks, which \"" + network + "\" is not");
        }
        return parsed.toPrefixBlock();
    }
}
