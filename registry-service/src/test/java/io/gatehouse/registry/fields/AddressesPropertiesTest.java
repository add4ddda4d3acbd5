package io.gatehouse.registry.fields;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.errors.ApiException;
import java.net.URI;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class AddressesPropertiesTest {

    @Property(seed = "1")
    void everyWayOfTypingADomainGivesTheSameOne(
            @ForAll("domains") String domain, @ForAll("dressings") String dressing) {
        assertThat(Addresses.domain("domain", dressing.formatted(domain))).isEqualTo(domain);
    }

    @Property(seed = "1", tries = 5_000)
    void anAcceptedUrlIsOnTheWebAndIsAcceptedAgainUnchanged(@ForAll("urls") String typed) {
        String url;
        try {
            url = Addresses.webUrl("url", typed);
        } catch (ApiException refusal) {
            assertThat(refusal.status()).isEqualTo(400);
            return;
        }
        assertThat(URI.create(url)).hasScheme("https").hasNoUserInfo();
        assertThat(Addresses.webUrl("url", url)).isEqualTo(url);
    }

    @Provide
    Arbitrary<String> domains() {
        return Arbitraries.strings()
                .withCharRange('a', 'z')
                .ofMinLength(1)
                .ofMaxLength(20)
                .list()
                .ofMinSize(2)
                .ofMaxSize(4)
                .map(labels -> String.join(".", labels));
    }

    @Provide
    Arbitrary<String> dressings() {
        return Arbitraries.of("%s", "%S", " %s\r\n", "https://%s/", "HTTP://%S", "%s.");
    }

    @Provide
    Arbitrary<String> urls() {
        return Arbitraries.of(
                        "a", "B", "é", ".", "example", "xn--", "1", "[::1]", ":", ":99999", "@", "/", "\\", "?", "#",
                        "%", " ")
                .list()
                .ofMaxSize(6)
                .map(pieces -> "HTTPS://" + String.join("", pieces));
    }
}
