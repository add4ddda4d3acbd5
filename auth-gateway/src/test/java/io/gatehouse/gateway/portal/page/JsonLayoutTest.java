package io.gatehouse.gateway.portal.page;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class JsonLayoutTest {
    @Test
    void changesNothingButWhiteSpace() {
        assertThat(JsonLayout.indent("{\"b\":[1.10 ,1e400,{ }],\r\n\"a\":\"\\u00e9 \\\"{,:\\\\\",\"c\":[]}"))
                .isEqualTo("""
                {
                  "b": [
                    1.10,
                    1e400,
                    { }
                  ],
                  "a": "\\u00e9 \\"{,:\\\\",
                  "c": []
                }""");
    }

    @Test
    void takesTheLargestTextThatAnEventCanHold() {
        String text = '"' + "a\\n".repeat(87_000) + '"';
        assertThat(JsonLayout.indent(text)).isEqualTo(text);
    }
}
