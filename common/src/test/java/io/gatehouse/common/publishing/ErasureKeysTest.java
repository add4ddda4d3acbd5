package io.gatehouse.common.publishing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ErasureKeysTest {
    private final JsonMembers json = new JsonMembers(3);

    @ParameterizedTest
    @ValueSource(strings = {"erasurekeys", "erasureKeys", "erasure_keys", "erasurekey", "erasurkeys"})
    void keysCountInAnySpellingAndAreNeverPassedOn(String name) {
        Map<String, String> members = Map.of(name, "\"user:1, post:2,user:1\"");

        assertThat(ErasureKeys.in(members, json)).containsExactly("user:1", "post:2");
        assertThat(Extensions.of(members, (attribute, reason) -> {})).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "\"\"", "[]"})
    void anEmptyAttributeNamesNoKey(String value) {
        assertThat(ErasureKeys.in(Map.of("erasurekeys", value, "subject", "\"s\""), json))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"a b\"", "\"a,,b\"", "\"a,\"", "\"é\"", "\"a\\u0000\"", "7", "{}"})
    void malformedKeysAreRefused(String value) {
        assertRefused(() -> ErasureKeys.in(Map.of("erasurekeys", value), json), "erasurekeys must be");
    }

    @Test
    void keysAreBoundedInNumberAndLength() {
        assertThat(keys(16, 200)).hasSize(16);
        assertRefused(() -> keys(17, 2), "erasurekeys must be at most 16");
        assertRefused(() -> keys(1, 201), "erasurekeys must be at most 16");
    }

    private List<String> keys(int count, int length) {
        String listed = IntStream.range(0, count)
                .mapToObj(n -> String.valueOf((char) ('a' + n)).repeat(length))
                .collect(Collectors.joining(",", "\"", "\""));
        return ErasureKeys.in(Map.of("erasurekeys", listed), json);
    }

    private static void assertRefused(ThrowingCallable reading, String reason) {
        assertThatThrownBy(reading)
                .isInstanceOfSatisfying(
                        ApiException.class,
                        refusal -> assertThat(refusal.sentence()).startsWith(reason));
    }
}
