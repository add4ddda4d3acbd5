package io.gatehouse.gateway.idempotency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.MultiMap;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdempotencyKeyTest {

    @Test
    void quotesAreNoPartOfTheValue() {
        assertThat(read("\"a \\\"b\\\" \\\\\"")).isEqualTo(read("a \"b\" \\"));
        assertThat(read("\"order-1\"", "order-1").orElseThrow().value().reveal())
                .isEqualTo("order-1");
        assertThat(read()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\"\"", "\"open", "\"a\", \"b\"", "\"a\\b\"", "ключ", "a\tb"})
    void aMalformedValueIsRefusedByName(String value) {
        assertThatThrownBy(() -> read(value)).hasMessageStartingWith("Idempotency-Key must");
    }

    @Test
    void lengthsAreCountedWithoutTheQuotes() {
        assertThat(read("x".repeat(36)).orElseThrow().isAsLongAsAUuid()).isTrue();
        assertThat(read('"' + "x".repeat(35) + '"').orElseThrow().isAsLongAsAUuid())
                .isFalse();
        assertThat(read('"' + "x".repeat(255) + '"')).isPresent();
        assertThatThrownBy(() -> read("x".repeat(256))).hasMessageContaining("255");
        assertThatThrownBy(() -> read("one", "two")).hasMessageContaining("twice");
    }

    private static Optional<IdempotencyKey> read(String... values) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        List.of(values).forEach(value -> headers.add("idempotency-key", value));
        return IdempotencyKey.in(headers);
    }
}
