package io.gatehouse.common.oauth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedirectUrisTest {
    private final RedirectUris uris = new RedirectUris(List.of(
            "https://app.example.com:443/back",
            "http://127.0.0.1:8080/back",
            "http://[::1]/back",
            "http://localhost",
            "http://plain.example.com/",
            "com.example.app:/back"));

    @ParameterizedTest
    @CsvSource({
        "http://127.0.0.1/back, true",
        "http://127.0.0.1:65535/back, true",
        "http://[::1]:1234/back, true",
        "http://localhost:1234, true",
        "com.example.app:/back, true",
        "http://127.0.0.1:65536/back, false",
        "http://127.0.0.1:1/other, false",
        "http://127.0.0.2/back, false",
        "http://localhost:1/back, false",
        "http://localhost:1@evil.test, false",
        "http://localhost.evil.test, false",
        "https://127.0.0.1/back, false",
        "https://app.example.com/back, false",
        "com.example.app:/back/, false"
    })
    void onlyThePortOnLoopbackMayDiffer(String uri, boolean included) {
        assertThat(uris.include(uri)).isEqualTo(included);
    }

    @Test
    void originsAreAsABrowserSendsThem() {
        assertThat(uris.origins())
                .containsExactly("https://app.example.com", "http://127.0.0.1", "http://[::1]", "http://localhost");
        assertThat(RedirectUris.comparable("http://localhost:5173")).isEqualTo("http://localhost");
    }

    @Test
    void whatGoesIntoAHeaderIsAscii() {
        assertThat(RedirectUris.withQuery("https://app.example.com/é?a=1", "b=2"))
                .isEqualTo("https://app.example.com/%C3%A9?a=1&b=2");
    }
}
