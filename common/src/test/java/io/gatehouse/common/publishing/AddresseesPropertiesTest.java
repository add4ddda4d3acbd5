package io.gatehouse.common.publishing;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.errors.ApiException;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class AddresseesPropertiesTest {

    @Property(seed = "1", tries = 5_000)
    void anAudienceReachesOnlyThoseThatItNamesInFull(@ForAll("audiences") String audience) {
        List<String> named = Stream.of(audience.split(",")).map(String::strip).toList();
        try {
            Addressees to = Addressees.parse(audience, null, null);
            assertThat(to.everyone()).isEqualTo(named.contains("public"));
            assertThat(to.apps()).allMatch(app -> named.contains("app:" + app));
            assertThat(to.everyone() || !to.apps().isEmpty() || !to.users().isEmpty())
                    .isTrue();
        } catch (ApiException refusal) {
            assertThat(refusal.sentence()).startsWith("audience must");
        }
    }

    @Provide
    Arbitrary<String> audiences() {
        return Arbitraries.of("public", "Public", "app:", "app:a1", "user:", "user:did:plc:a", ",", ",", " ", "*")
                .list()
                .ofMaxSize(5)
                .map(pieces -> String.join("", pieces));
    }
}
