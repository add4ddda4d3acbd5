package io.gatehouse.gateway.account.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class PastedInputTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "fern.garden.org",
                "@fern.garden.org",
                "＠fern.garden.org",
                "  Fern.Garden.ORG\r\n",
                "\u00a0@ fern.garden.org\u3000",
                "\u202a@fern.garden.org\u202c",
                "\uFEFF\u200efern.garden.org\u200f",
                "@\u2066fern.garden.org\u2069",
                "https://bsky.app/profile/Fern.garden.org",
                "bsky.app/profile/fern.garden.org/",
                "https://bsky.app/profile/@fern.garden.org/post/3k?ref=share#top",
                "at://fern.garden.org"
            })
    void findsTheHandleInWhatWasPasted(String input) {
        assertThat(PastedInput.read("input", input)).isEqualTo(new Handle("fern.garden.org"));
    }

    @ParameterizedTest
    @CsvSource({
        "DID:PLC:ABCDEFGHIJKLMNOPQRSTUVWX, did:plc:abcdefghijklmnopqrstuvwx",
        "https://bsky.app/profile/did:web:garden.org, did:web:garden.org",
        "https://bsky.app/profile/did%3Aweb%3Agarden.org, did:web:garden.org",
        "at://did:web:garden.org/app.bsky.feed.post/1, did:web:garden.org",
        "did:web:localhost%3a8080, did:web:localhost%3A8080"
    })
    void findsTheDid(String input, String did) {
        assertThat(PastedInput.read("input", input)).isEqualTo(new Did(did));
    }

    @ParameterizedTest
    @CsvSource({
        "https://pds.garden.org, https://pds.garden.org",
        "HTTPS://PDS.Garden.org:443/, https://pds.garden.org",
        "https://pds.garden.org:8443/account?x=1, https://pds.garden.org:8443"
    })
    void takesAnyOtherUrlAsAServer(String input, String origin) {
        assertThat(PastedInput.read("input", input)).isEqualTo(new Origin(origin));
    }

    @Test
    void turnsAnInternationalNameIntoPunycode() {
        assertThat(PastedInput.read("input", "faß.garden.org")).isEqualTo(new Handle("xn--fa-hia.garden.org"));
        assertThat(PastedInput.read("input", "نامه\u200Cای.com")).isEqualTo(new Handle("xn--mgba3gch31f060k.com"));
        assertThat(PastedInput.read("input", "Bücher.garden.org")).isEqualTo(new Handle("xn--bcher-kva.garden.org"));
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(
            strings = {
                "",
                " \u200e",
                "@",
                "fern",
                "@@fern.garden.org",
                "fern@garden.org",
                "fern .garden.org",
                "fern..org",
                "fern.org.",
                "-fern.org",
                "fern-.org",
                "fern.4u",
                "fe_rn.org",
                "fern\0.org",
                "\ud800.org",
                "did:plc:",
                "ftp://garden.org",
                "https://me:secret@garden.org",
                "https://",
                "javascript://garden.org",
                "https://bsky.app/profile/fern"
            })
    void namesTheFieldOfAnythingElse(String input) {
        assertThatThrownBy(() -> PastedInput.read("handle", input))
                .isInstanceOf(ApiException.class)
                .hasMessageStartingWith("handle ");
    }

    @Test
    void holdsAHandleToTheLengthsOfDns() {
        String label = "a".repeat(63);
        String longest = String.join(".", label, label, label, "b".repeat(61));

        assertThat(Handle.parse(longest)).isPresent();
        assertThat(Handle.parse(longest + "b")).isEmpty();
        assertThat(Handle.parse(label + "a.org")).isEmpty();
        assertThatThrownBy(() -> PastedInput.read("input", "a.".repeat(500_000)))
                .hasMessageContaining("too long");
    }
}
