package io.gatehouse.common.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On the rule alone: nothing here looks up a name or opens a connection. */
class AddressRuleTest {
    private final AddressRule production = new AddressRule(List.of());

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "0.1.2.3",
                "10.0.0.1",
                "100.64.0.1",
                "100.127.255.255",
                "127.0.0.1",
                "127.255.255.254",
                "169.254.0.1",
                "169.254.255.254",
                "172.16.0.1",
                "172.31.255.255",
                "192.0.0.1",
                "192.0.2.1",
                "192.168.1.1",
                "198.18.0.1",
                "203.0.113.7",
                "224.0.0.1",
                "255.255.255.255",
                "[::]",
                "[::1]",
                "[0:0:0:0:0:0:0:1]",
                "[fe80::1]",
                "[FC00::1]",
                "[fd12::1]",
                "[fec0::1]",
                "[ff02::1]",
                "[2001:db8::1]",
                "[2001::1]",
                "[::ffff:127.0.0.1]",
                "[::ffff:a00:1]",
                "[::10.0.0.1]",
                "[64:ff9b::10.0.0.1]",
                "[64:ff9b:1::1]",
                "[2002:a00:1::]",
                "１２７．０．０．１",
                "127。0。0。1"
            })
    void refusesWhatIsNotPublicHoweverItIsWritten(String host) {
        assertThat(production.permits(addressOf(host))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9.255.255.255",
                "11.0.0.0",
                "100.63.255.255",
                "100.128.0.0",
                "172.15.255.255",
                "172.32.0.0",
                "223.255.255.255",
                "[2a00::1]",
                "[::ffff:11.0.0.0]",
                "[64:ff9b::11.0.0.0]"
            })
    void permitsTheAddressesNextToThem(String host) {
        assertThat(production.permits(addressOf(host))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2130706433",
                "0x7f000001",
                "0x7f.1",
                "0177.0.0.1",
                "127.1",
                "127.0.0.01",
                "127.0.0.1.",
                "0",
                "256.0.0.1",
                "[fe80::1%25eth0]",
                "%31%32%37.0.0.1",
                "example.com@127.0.0.1"
            })
    void anUnusualSpellingIsNeverTakenForAName(String host) {
        assertThatThrownBy(() -> OutboundUrl.parse("https://" + host + "/"))
                .isInstanceOfSatisfying(
                        OutboundException.class,
                        refusal -> assertThat(refusal.kind()).isEqualTo(OutboundException.Kind.INVALID_URL));
    }

    @Test
    void anAllowedNetworkOpensOnlyItself() {
        var rule = new AddressRule(List.of("10.1.0.0/16", " ::1 "));

        assertThat(Stream.of("10.1.255.1", "[::ffff:10.1.0.1]", "[::1]").map(AddressRuleTest::addressOf))
                .allMatch(rule::permits);
        assertThat(Stream.of("10.2.0.1", "127.0.0.1").map(AddressRuleTest::addressOf))
                .noneMatch(rule::permits);
    }

    @Test
    void aNetworkThatIsNoneIsNamed() {
        assertThatThrownBy(() -> new AddressRule(List.of("intranet"))).hasMessageContaining("\"intranet\"");
    }

    private static InetAddress addressOf(String host) {
        return Objects.requireNonNull(OutboundUrl.parse("https://" + host + "/").literal());
    }
}
