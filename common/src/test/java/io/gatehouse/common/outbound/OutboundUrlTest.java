package io.gatehouse.common.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutboundUrlTest {
    @ParameterizedTest
    @CsvSource({
        "HTTPS://Example.COM, example.com, /",
        "https://example.com:443/a?b=c#d, example.com, /a?b=c",
        "http://example.com:443//a, example.com:443, //a",
        "https://bücher.example/é?q=é, xn--bcher-kva.example, /%C3%A9?q=%C3%A9",
        "https://under_score.example/%2F, under_score.example, /%2F",
        "https://[2001:db8::1]:8443/, [2001:db8::1]:8443, /"
    })
    void givesTheHostHeaderAndTheRequestTarget(String url, String authority, String pathAndQuery) {
        OutboundUrl target = OutboundUrl.parse(url);

        assertThat(target.authority()).isEqualTo(authority);
        assertThat(target.pathAndQuery()).isEqualTo(pathAndQuery);
    }

    @ParameterizedTest
    @CsvSource({
        "example.com/hook, must start with https://",
        "file:///hook, must start with https://",
        "https:example.com, must have a host",
        "https://example.com:65536/, port from 1 to 65535",
        "https://a:b@example.com/, user name or password",
        "https://example.com/a b, not well formed",
        "https://a..example/, valid host name"
    })
    void saysWhatIsWrong(String url, String complaint) {
        assertThatThrownBy(() -> OutboundUrl.parse(url))
                .isInstanceOf(OutboundException.class)
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @CsvSource({
        "faß.example, xn--fa-hia.example",
        "FAẞ.example, xn--fa-hia.example",
        "βόλος.example, xn--nxasmm1c.example",
        "Bücher。example, xn--bcher-kva.example",
        "r3---sn.bücher.example, r3---sn.xn--bcher-kva.example",
        "my_hooks.example, my_hooks.example"
    })
    void aHostNameFollowsIdna2008(String typed, String inDns) {
        assertThat(OutboundUrl.parse("https://" + typed + "/").host()).isEqualTo(inDns);
    }

    @Test
    void aJoinerIsNotDroppedFromAName() {
        assertThatThrownBy(() -> OutboundUrl.parse("https://a\u200Db.example/"))
                .hasMessageContaining("valid host name");
    }
}
