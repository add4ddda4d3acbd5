package io.gatehouse.gateway.leaks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.LeakedKeys.Leak;
import io.gatehouse.common.secrets.Secret;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class GitHubMatchTest {
    private final Secret key = ApiKeys.generate();

    @Test
    void aKeyCountsOnceWithItsFirstPlaceAndOtherSecretsNotAtAll() {
        List<Leak> leaks = leaksAmong(
                match(new Secret("some_token"), "https://example.com/0"),
                match(key, "https://example.com/1"),
                match(key, "https://example.com/2"));

        assertThat(leaks).map(Leak::sha256).containsExactly(key.sha256());
        assertThat(leaks.get(0).cause().reason()).endsWith("at https://example.com/1");
    }

    @Test
    void aKeyInTheUrlIsCutOutButACommitIsNot() {
        String folder = "https://example.com/blob/" + "a".repeat(40) + "/";

        assertThat(reasonFor(folder + key.reveal().replace("_", "%5F"))).endsWith(folder + "osc%...");
    }

    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {"javascript:alert(1)", "https://example.com/\n\nOpen this", "https://example.com/a b"})
    void whatIsNoPlainUrlIsNotPassedOn(String url) {
        assertThat(reasonFor(url)).isEqualTo("GitHub found the key in a public place.");
    }

    private String reasonFor(String url) {
        return leaksAmong(match(key, url)).get(0).cause().reason();
    }

    private static List<Leak> leaksAmong(JsonNode... matches) {
        return GitHubMatch.leaksAmong(JsonNodeFactory.instance.arrayNode().addAll(List.of(matches)));
    }

    private static JsonNode match(Secret token, String url) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("token", token.reveal())
                .put("url", url);
    }
}
