package io.gatehouse.common.publishing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class JsonMembersPropertiesTest {

    private final JsonMembers json = new JsonMembers(64);

    @Property(seed = "1")
    void aMemberKeepsItsExactText(
            @ForAll("values") String before, @ForAll("values") String data, @ForAll("spaces") String space) {
        String object = String.join(space, "{", "\"before\"", ":", before, ",", "\"data\"", ":", data, "}");

        assertThat(json.of(object.getBytes(UTF_8), "It")).isEqualTo(Map.of("before", before, "data", data));
    }

    @Property(seed = "1")
    void anObjectThatIsCutShortIsRefused(@ForAll("values") String data, @ForAll @IntRange(max = 10_000) int cut) {
        byte[] whole = ("{\"data\":" + data + "}").getBytes(UTF_8);

        assertThatThrownBy(() -> json.of(Arrays.copyOf(whole, cut % whole.length), "It"))
                .isInstanceOf(ApiException.class);
    }

    @Provide
    Arbitrary<String> values() {
        Arbitrary<String> text = Arbitraries.of("a", "é", "😀", "\\\"", "\\\\", "\\u0000", "\\ud800", "\\/", "}", ",")
                .list()
                .ofMaxSize(5)
                .map(pieces -> '"' + String.join("", pieces) + '"');
        Arbitrary<String> scalar =
                Arbitraries.of("true", "null", "-0", "-0.0", "4.50", "1E+400", "12345678901234567890123");
        return Arbitraries.recursive(() -> Arbitraries.oneOf(text, scalar), this::containersOf, 0, 3);
    }

    @Provide
    Arbitrary<String> spaces() {
        return Arbitraries.of("", " ", "\r\n", "\t");
    }

    private Arbitrary<String> containersOf(Arbitrary<String> inner) {
        return Combinators.combine(inner.list().ofMaxSize(3), spaces(), Arbitraries.of(true, false))
                .as((items, space, isList) -> isList
                        ? "[" + space + String.join("," + space, items) + "]"
                        : items.stream()
                                .map(item -> "\"k\":" + space + item)
                                .collect(Collectors.joining(",", "{", "}")));
    }
}
