package io.gatehouse.common.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.MultiMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonInputTest {

    record Leaf(int maxAttempts, @JsonProperty("private") boolean secret) {}

    record Options(String communityDid) {}

    record Body(
            List<Leaf> items,
            Map<String, Leaf> byApp,
            ObjectNode metadata,
            @JsonUnwrapped Options options) {}

    private final List<String> ignored = new ArrayList<>();

    @Test
    void fieldsGetTheirOwnNamesAtAnyDepthAndKeysKeepTheirs() {
        assertThat(read("""
                {"ITEMS": [{"max_attempts": 1}], "by-app": {"Max_Attempts": {"PRIVATE": true}},
                 "metadata": {"Items": 1, "item": 2}, "community_did": "a", "communityDid": "a"}""")).isEqualTo("""
                        {"items":[{"maxAttempts":1}],"byApp":{"Max_Attempts":{"private":true}},\
                        "metadata":{"Items":1,"item":2},"communityDid":"a"}""");
        assertThat(ignored).isEmpty();
    }

    @Test
    void anUnknownNameIsDroppedAndReportedOnce() {
        assertThat(read("{\"options\": 1, \"items\": [{\"colour\": 1}, {\"colour\": 2}]}"))
                .isEqualTo("{\"items\":[{},{}]}");
        assertThat(ignored).containsExactly("options", "items.colour");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"items": [{"isPrivate": true}]}            | items.isPrivate is not known, and probably stands for private
            {"item": [], "items": []}                   | item is not known, and probably stands for items
            {"communityDid": "a", "communitydid": null} | communityDid is given twice
            {"metadata": {"n": [10e2147483647]}}        | metadata holds a number
            {"metadata": {"n": 1e-99999999999}}         | metadata holds a number
            """)
    void aRefusalNamesTheField(String body, String cause) {
        assertThatThrownBy(() -> read(body)).hasMessageContaining(cause);
    }

    @Test
    void aNumberThatGrowsPastTheLimitWhenItIsWrittenIsRefused() {
        assertThatThrownBy(() -> read("{\"metadata\": {\"n\": " + "9".repeat(997) + "e9}}"))
                .hasMessageContaining("metadata holds a number");
    }

    @Test
    void theHeaderHoldsOnlyPlainTextAndIsBounded() {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        FieldNames names = new FieldNames(field -> IgnoredFields.add(headers, field));

        names.match("a\r\nSet-Cookie: é,", List.of());
        IntStream.range(0, 500).forEach(n -> names.match(n + "x".repeat(100), List.of()));

        assertThat(IgnoredFields.in(headers)).first().isEqualTo("a%0D%0ASet-Cookie%3A%20%C3%A9%2C");
        assertThat(headers.get(IgnoredFields.HEADER)).hasSizeLessThan(1_100).endsWith(", ...");
    }

    private String read(String body) {
        return JsonInput.read(new ObjectMapper(), body.getBytes(UTF_8), Body.class, new FieldNames(ignored::add))
                .toString();
    }
}
