package io.gatehouse.common.secrets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Base64;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KeyRingPropertiesTest {

    private static final String OLD = "old:" + "A".repeat(43);
    private static final String NEW = "new:" + "Q".repeat(43);

    private final KeyRing ring = KeyRing.parse(OLD);

    @Property(seed = "1")
    void whatWasSealedOpensAfterANewKeyIsPutInFront(@ForAll String text, @ForAll String place) {
        String sealed = ring.seal(new Secret(text), place);

        assertThat(KeyRing.parse(NEW + "," + OLD).open(sealed, place).reveal()).isEqualTo(text);
        assertThatThrownBy(() -> KeyRing.parse(NEW).open(sealed, place)).hasMessageContaining("lacks the key \"old\"");
    }

    @Property(seed = "1")
    void aCopyOpensNowhereElse(@ForAll String text, @ForAll String place, @ForAll char more) {
        String sealed = ring.seal(new Secret(text), place);

        assertThatThrownBy(() -> ring.open(sealed, place + more)).hasMessageContaining("does not fit");
    }

    @Property(seed = "1")
    void anyFlippedBitIsNoticed(@ForAll String text, @ForAll @IntRange(max = 10_000) int bit) {
        byte[] bytes = Base64.getUrlDecoder()
                .decode(ring.seal(new Secret(text), "here").substring("old:".length()));
        int at = bit / 8 % bytes.length;
        bytes[at] = (byte) (bytes[at] ^ (1 << (bit % 8)));

        assertThatThrownBy(() -> ring.open("old:" + Base64.getUrlEncoder().encodeToString(bytes), "here"))
                .hasMessageContaining("does not fit");
    }
}
