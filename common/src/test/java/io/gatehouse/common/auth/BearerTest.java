package io.gatehouse.common.auth;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.secrets.Secret;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class BearerTest {
    @ParameterizedTest
    @ValueSource(strings = {"Bearer abc", "bearer abc", "BEARER   abc "})
    void theSchemeIsReadInAnyCase(String header) {
        assertThat(Bearer.tokenIn(header)).contains(new Secret("abc"));
    }

    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {"abc", "Basic abc", "Bearer", "Bearer  ", "Bearerabc"})
    void anythingElseHoldsNoToken(String header) {
        assertThat(Bearer.tokenIn(header)).isEmpty();
    }
}
