package io.gatehouse.registry.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {

    @ParameterizedTest
    @CsvSource({
        "https://My.Example.com/, my.example.com",
        "' example.com. ', example.com",
        "bücher.example, xn--bcher-kva.example",
        "faß.example, xn--fa-hia.example",
        "xn--fa-hia.example, xn--fa-hia.example",
        "http://localhost:3000, localhost:3000"
    })
    void aDomainIsTakenAsPeopleTypeIt(String typed, String domain) {
        assertThat(Addresses.domain("domain", typed)).isEqualTo(domain);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "example",
                "a b.example",
                "me@example.com",
                "example.com:99999",
                "-a.example",
                "example.com/app",
                "1.2.3.999"
            })
    void whatIsNoDomainIsRefused(String typed) {
        assertThatThrownBy(() -> Addresses.domain("domain", typed)).hasMessageContaining("must be a domain");
    }

    @Test
    void aMobileAppMayRedirectToItsOwnScheme() {
        assertThat(Addresses.redirectUris("uris", List.of("com.example.app:/done", "HTTPS://Example.com/Back")))
                .containsExactly("com.example.app:/done", "https://example.com/Back");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "javascript:alert(1)",
                "JavaScript://x/%0aalert(1)",
                "data:text/html,hi",
                "/relative",
                "https://user@example.com"
            })
    void aRedirectThatCouldRunCodeOrMisleadIsRefused(String uri) {
        assertThatThrownBy(() -> Addresses.redirectUris("uris", List.of(uri))).hasMessageContaining("absolute URLs");
    }
}
