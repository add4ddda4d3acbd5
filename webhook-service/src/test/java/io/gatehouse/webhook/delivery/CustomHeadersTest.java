package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.outbound.OutboundAnswer;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.Secret;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CustomHeadersTest {
    private static final OutboundUrl TARGET = OutboundUrl.parse("https://example.com/hook");
    private static final Secret VALUE = new Secret("1");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HOST",
                "Content-Length",
                "content-type",
                "User-Agent",
                "Webhook-Signature",
                "X-Webhook-Signature",
                "x-opensocial-protocol-signature",
                "Connection",
                "Proxy-Authorization",
                "TE",
                "Expect"
            })
    void ourOwnAndHopByHopHeadersAreRefused(String name) {
        assertThatThrownBy(() -> CustomHeaders.of(TARGET, Map.of(name, VALUE)))
                .hasMessageStartingWith("headers." + name + " is a h");
    }

    @ParameterizedTest
    @ValueSource(strings = {"token\n", "\rtoken", "token\0", "token\u0085", "tokené"})
    void whatIsNotPrintableIsRefusedAndNotQuoted(String text) {
        assertThatThrownBy(() -> CustomHeaders.of(TARGET, Map.of("X-A", new Secret(text))))
                .hasMessageContaining("line break")
                .hasMessageNotContaining("token");
        assertThatThrownBy(() -> CustomHeaders.of(TARGET, Map.of(text, VALUE)))
                .hasMessageContaining("line break")
                .hasMessageNotContaining("token");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Zq81/Pq7+Uv9w==", "Zq81\\/Pq7+Uv9w==", "Zq81%2FPq7%2BUv9w%3D%3D", "SESSION123"})
    void aValueThatAReceiverRepeatsIsMaskedInItsReplyAndItsRedirect(String echo) {
        CustomHeaders headers = CustomHeaders.of(
                TARGET,
                Map.of(
                        "Authorization",
                        new Secret("Bearer Zq81/Pq7+Uv9w=="),
                        "Cookie",
                        new Secret("sid=SESSION123; b=2")));
        MultiMap redirect = MultiMap.caseInsensitiveMultiMap().add("Location", "/login?t=" + echo);

        OutboundAnswer masked =
                headers.maskedIn(new OutboundAnswer(302, redirect, Buffer.buffer("bad " + echo), false));

        assertThat(masked.body().toString()).isEqualTo("bad ***");
        assertThat(masked.headers().get("location")).isEqualTo("/login?t=***");
    }

    @Test
    void theyAreBoundedAndEachIsGivenOnce() {
        Map<String, Secret> many = IntStream.range(0, 21).boxed().collect(Collectors.toMap(n -> "X-" + n, n -> VALUE));

        assertThatThrownBy(() -> CustomHeaders.of(TARGET, many)).hasMessageContaining("at most 20");
        assertThatThrownBy(() -> CustomHeaders.of(TARGET, Map.of("X-A", new Secret("a".repeat(8_190)))))
                .hasMessageContaining("at most 8192");
        assertThatThrownBy(() -> CustomHeaders.of(TARGET, Map.of("X-A", VALUE, "x-a", VALUE)))
                .hasMessageContaining("given twice");
    }

    @ParameterizedTest
    @CsvSource({
        "HTTPS://Example.com:443/other?a=b, true",
        "http://example.com:443/hook, false",
        "https://example.com:8443/hook, false",
        "https://www.example.com/hook, false"
    })
    void anOriginIsASchemeAHostAndAPort(String url, boolean same) {
        assertThat(CustomHeaders.of(TARGET, Map.of("X-A", VALUE)).areFor(OutboundUrl.parse(url)))
                .isEqualTo(same);
    }
}
