package io.gatehouse.gateway.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.vertx.core.buffer.Buffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UserDidFieldTest {
    private static final DownstreamTokens.ActingUser ANNA =
            DownstreamTokens.ActingUser.named("userDid", "did:web:anna.test");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"userDid": "did:web:anna.test"}                                   | {}
            {"a": 1.50, "user_did": "did:web:anna.test", "b": "\\u00e9🌱"}     | {"a": 1.50,"b": "\\u00e9🌱"}
            {"a": {"userDid": "inner"} , "userDid": "did:web:anna.test" }      | {"a": {"userDid": "inner"} }
            """)
    void theRestOfABodyStaysAsItWasWritten(String sent, String passedOn) {
        assertThat(UserDidField.takeFrom("/a", Buffer.buffer(sent)))
                .isEqualTo(new UserDidField(ANNA, "/a", Buffer.buffer(passedOn)));
    }

    @Test
    void theRestOfAQueryStaysAsItWasWritten() {
        assertThat(UserDidField.takeFrom("/a?q=a%20b+c&userDid=did%3Aweb%3Aanna.test&x", null))
                .isEqualTo(new UserDidField(ANNA, "/a?q=a%20b+c&x", null));
    }

    @Test
    void nullNamesNobody() {
        assertThat(UserDidField.takeFrom("/a", Buffer.buffer("{\"userDid\": null}"))
                        .user())
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"did:web:ben.test\"", "7", "[\"did:web:anna.test\"]"})
    void aBodyThatDisagreesWithTheQueryIsRefused(String value) {
        assertThatThrownBy(() -> UserDidField.takeFrom(
                        "/a?userDid=did:web:anna.test", Buffer.buffer("{\"userDid\": " + value + "}")))
                .isInstanceOfSatisfying(
                        ApiException.class,
                        refusal -> assertThat(refusal.sentence()).contains("userDid", "twice"));
    }

    @Test
    void aBrokenEscapeIsTheCallersFault() {
        assertThatThrownBy(() -> UserDidField.takeFrom("/a?userDid=%zz", null)).isInstanceOf(ApiException.class);
    }
}
