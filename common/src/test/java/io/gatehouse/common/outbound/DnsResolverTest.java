package io.gatehouse.common.outbound;

import static io.gatehouse.common.outbound.Loopback.ADDRESS;
import static io.gatehouse.common.outbound.Loopback.NAME;
import static io.gatehouse.common.outbound.Loopback.PATIENCE;
import static io.gatehouse.common.outbound.Loopback.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.netty.resolver.ResolvedAddressTypes;
import io.netty.resolver.dns.DnsNameResolverBuilder;
import io.netty.resolver.dns.SingletonDnsServerAddressStreamProvider;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;

/** Against a name server on loopback, and with the search list and {@code ndots} of a Kubernetes pod. */
class DnsResolverTest {

    private static final String SEARCHED = "svc.cluster.local";

    private final Map<String, String> records = new ConcurrentHashMap<>();
    private final List<String> asked = new CopyOnWriteArrayList<>();
    private final List<DnsResolver> made = new ArrayList<>();

    @AutoClose
    private final DatagramSocket server = new DatagramSocket(0, ADDRESS);

    DnsResolverTest() throws IOException {
        new Thread(this::serve, "name-server").start();
    }

    @AfterEach
    void stop() {
        made.forEach(DnsResolver::close);
    }

    @Test
    void aNameIsAskedAsItIsAndFollowedWhenItsTtlEnds() {
        records.put(NAME, "127.0.0.1");
        records.put(NAME + "." + SEARCHED, "127.0.0.9");
        DnsResolver resolver = resolver("127.0.0.0/8");
        assertThat(addressOf(resolver, NAME)).isEqualTo("127.0.0.1");

        records.put(NAME, "127.0.0.2");

        await().until(() -> addressOf(resolver, NAME).equals("127.0.0.2"));
        assertThat(asked).containsOnly(NAME);
    }

    @Test
    void theSearchListIsAFallbackOnlyWherePrivateNetworksAreAllowed() {
        records.put("hooks.team." + SEARCHED, "127.0.0.9");

        assertThatThrownBy(() -> addressOf(resolver(""), "hooks.team")).hasCauseInstanceOf(UnknownHostException.class);
        assertThat(asked).containsOnly("hooks.team");
        assertThat(addressOf(resolver("127.0.0.0/8"), "hooks.team")).isEqualTo("127.0.0.9");
    }

    private DnsResolver resolver(String allowedNetworks) {
        DnsResolver resolver = new DnsResolver(
                settings(Map.of("allowed-networks", allowedNetworks)),
                new DnsNameResolverBuilder()
                        .nameServerProvider(new SingletonDnsServerAddressStreamProvider(
                                (InetSocketAddress) server.getLocalSocketAddress()))
                        .resolvedAddressTypes(ResolvedAddressTypes.IPV4_ONLY)
                        .searchDomains(List.of(SEARCHED))
                        .ndots(5));
        made.add(resolver);
        return resolver;
    }

    private static String addressOf(DnsResolver resolver, String name) {
        return resolver.addressesOf(name).await().atMost(PATIENCE).get(0).getHostAddress();
    }

    private void serve() {
        try {
            while (true) {
                var packet = new DatagramPacket(new byte[1_024], 1_024);
                server.receive(packet);
                packet.setData(answer(new Message(packet.getData())).toWire());
                server.send(packet);
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private Message answer(Message query) throws UnknownHostException {
        Name name = query.getQuestion().getName();
        String plain = name.toString(/* omitFinalDot= */ true);
        asked.add(plain);
        Message reply = new Message(query.getHeader().getID());
        reply.getHeader().setFlag(Flags.QR);
        reply.addRecord(query.getQuestion(), Section.QUESTION);
        if (records.containsKey(plain)) {
            reply.addRecord(new ARecord(name, DClass.IN, 1, InetAddress.getByName(records.get(plain))), Section.ANSWER);
        } else {
            reply.getHeader().setRcode(Rcode.NXDOMAIN);
        }
        return reply;
    }
}
