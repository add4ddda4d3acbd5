package io.gatehouse.common.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Only the rules are asked: nothing here opens a connection or looks up a name. */
class OutboundPropertiesTest {

    private final AddressRule rule = new AddressRule(List.of());

    @Property(seed = "1")
    void whatTheJdkCallsLocalIsRefusedHoweverItIsWrapped(@ForAll("localAddresses") InetAddress address)
            throws UnknownHostException {
        assertThat(rule.permits(address)).isFalse();
        for (String prefix :
                List.of("00000000000000000000ffff", "0064ff9b0000000000000000", "000000000000000000000000")) {
            byte[] wrapped = ByteBuffer.allocate(16)
                    .put(HexFormat.of().parseHex(prefix))
                    .put(address.getAddress())
                    .array();
            assertThat(rule.permits(Inet6Address.getByAddress(null, wrapped, 0)))
                    .isFalse();
        }
    }

    @Property(seed = "1", tries = 5_000)
    void aUrlIsRefusedOrMeansTheSameWhenWrittenOutAgain(@ForAll("urls") String url) {
        OutboundUrl target;
        try {
            target = OutboundUrl.parse(url);
        } catch (OutboundException refusal) {
            assertThat(refusal.kind()).isEqualTo(OutboundException.Kind.INVALID_URL);
            return;
        }
        assertThat(target.authority() + target.pathAndQuery()).matches("[!-~]+");
        assertThat(OutboundUrl.parse("https://" + target.authority() + target.pathAndQuery()))
                .isEqualTo(target);
    }

    @Provide
    Arbitrary<InetAddress> localAddresses() {
        return Combinators.combine(
                        Arbitraries.of(10, 127, 169, 172, 192, 224),
                        Arbitraries.of(16, 31, 168, 254),
                        Arbitraries.shorts())
                .as((first, second, rest) -> addressOf(first << 24 | second << 16 | Short.toUnsignedInt(rest)))
                .filter(address -> address.isLoopbackAddress()
                        || address.isSiteLocalAddress()
                        || address.isLinkLocalAddress()
                        || address.isMulticastAddress());
    }

    @Provide
    Arbitrary<String> urls() {
        return Arbitraries.of(
                        "a", "B", "é", "。", ".", "example", "1", "0x7f", "[::1]", ":", ":443", "@", "/", "\\", "?", "#",
                        "%", "%0a", "\r\n", " ")
                .list()
                .ofMaxSize(6)
                .map(pieces -> "https://" + String.join("", pieces));
    }

    private static InetAddress addressOf(int bits) {
        try {
            return InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(bits).array());
        } catch (UnknownHostException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
