package io.gatehouse.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.buffer.Buffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalCodeTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"error\": \"No.\", \"code\": \"not_a_member\"}",
                "{\"details\": [{\"code\": \"inner\"}], \"code\": \"not_a_member\"}",
                "{\"code\": \"not_a_member\", \"error\": \"The rest is in the next pie"
            })
    void theCodeIsTheOneAtTheTop(String start) {
        assertThat(RefusalCode.in(Buffer.buffer(start))).contains("not_a_member");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<h1>Forbidden</h1>",
                "[\"code\", \"x\"]",
                "{\"code\": 403}",
                "{\"code\": \"cut_sho",
                "{\"code\": \"Alice may not\"}",
                "{\"error\": {\"code\": \"inner\"}}"
            })
    void anythingElseHasNone(String start) {
        assertThat(RefusalCode.in(Buffer.buffer(start))).isEmpty();
    }

    @Test
    void aKeyIsNeverTakenForACode() {
        assertThat(RefusalCode.in(Buffer.buffer("{\"code\": \"osc_" + "0".repeat(64) + "\"}")))
                .isEmpty();
    }
}
