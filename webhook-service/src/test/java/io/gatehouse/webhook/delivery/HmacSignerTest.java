package io.gatehouse.webhook.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.secrets.Secret;
import java.util.Base64;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HmacSignerTest {
    @Test
    void randomSecretsOfTheShortestLengthAreAllTaken() {
        var random = new Random(1);
        for (int count = 0; count < 10_000; count++) {
            byte[] key = new byte[24];
            random.nextBytes(key);
            assertThat(HmacSigner.imported(secretOf(key))).isEqualTo(secretOf(key));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "short, 24 to 96 bytes",
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, too regular",
        "passwordpasswordpasswordpassword, too regular",
        "abcdefghijklmnopqrstuvwxyz012345, too regular"
    })
    void aWeakSecretIsRefused(String key, String cause) {
        assertThatThrownBy(() -> HmacSigner.imported(secretOf(key.getBytes(UTF_8))))
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "whsk_AAAA", "whsec_not base64", "whsec_-_-_"})
    void soIsOneInAnotherForm(String text) {
        assertThatThrownBy(() -> HmacSigner.imported(new Secret(text)))
                .hasMessage("secret must be whsec_ and then base64.");
    }

    private static Secret secretOf(byte[] key) {
        return new Secret("whsec_" + Base64.getEncoder().encodeToString(key));
    }
}
