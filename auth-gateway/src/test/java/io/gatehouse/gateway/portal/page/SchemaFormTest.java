package io.gatehouse.gateway.portal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.gateway.http.Form;
import io.vertx.core.MultiMap;
import io.vertx.core.json.Json;
import org.junit.jupiter.api.Test;

class SchemaFormTest {
    @Test
    void eachInputGetsTheTypeOfItsField() {
        assertThat(webhook("url=+https://a.example+&events=a&events=b&maxPerSecond=5&retryPolicy.backoffMs=7"))
                .isEqualTo(
                        json(
                                "{'url':'https://a.example','events':['a','b'],'retryPolicy':{'backoffMs':7},'maxPerSecond':5}"));
    }

    @Test
    void anEmptyInputClearsItsFieldAndAMissingOneKeepsIt() {
        assertThat(webhook("communityDid=&retryPolicy.backoffMs=&retryPolicy.maxAttempts=+"))
                .isEqualTo(json("{'events':[],'communityDid':null,'retryPolicy':null}"));
    }

    @Test
    void aBoxIsReadBesideItsHiddenInput() {
        assertThat(webhook("active=false&active=true")).isEqualTo(json("{'events':[],'active':true}"));
        assertThat(webhook("active=false")).isEqualTo(json("{'events':[],'active':false}"));
    }

    @Test
    void aListThatMayBeNullIsReadByLines() {
        assertThat(webhook("subjects=a%0D%0A%0D%0A+b/*")).isEqualTo(json("{'events':[],'subjects':['a','b/*']}"));
        assertThat(webhook("subjects=+")).isEqualTo(json("{'events':[],'subjects':null}"));
    }

    @Test
    void aBadNumberIsNamedAsItsInput() {
        assertThatThrownBy(() -> webhook("retryPolicy.backoffMs=1.5"))
                .hasMessage("retryPolicy.backoffMs must be a whole number.");
    }

    private static JsonNode webhook(String form) {
        MultiMap inputs = MultiMap.caseInsensitiveMultiMap();
        Form.parse(form, "invalid_form").fields().forEach(inputs::add);
        return json(SchemaForm.toJson("WebhookFields", inputs).encode());
    }

    private static JsonNode json(String text) {
        return Json.decodeValue(text.replace('\'', '"'), JsonNode.class);
    }
}
