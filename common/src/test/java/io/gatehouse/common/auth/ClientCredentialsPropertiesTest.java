package io.gatehouse.common.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import java.net.URLEncoder;
import java.util.Base64;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ClientCredentialsPropertiesTest {

    @Property(seed = "1")
    void formEncodedPartsComeBackAsSent(@ForAll("parts") String id, @ForAll("parts") String secret) {
        String pair = URLEncoder.encode(id, UTF_8) + ":" + URLEncoder.encode(secret, UTF_8);

        assertThat(ClientCredentials.of(basic(pair.getBytes(UTF_8)), null, null))
                .isEqualTo(new ClientCredentials(id, new Secret(secret)));
    }

    @Property(seed = "1")
    void anyOtherBytesAreReadOrRefusedWith401(@ForAll byte[] bytes) {
        try {
            ClientCredentials.of(basic(bytes), null, null);
            assertThat(bytes).contains(':');
        } catch (ApiException refusal) {
            assertThat(refusal.status()).isEqualTo(401);
        }
    }

    @Provide
    Arbitrary<String> parts() {
        return Arbitraries.strings().withChars("aZ9:%+/=&é漢").ofMaxLength(12);
    }

    private static String basic(byte[] pair) {
        return "Basic " + Base64.getEncoder().encodeToString(pair);
    }
}
