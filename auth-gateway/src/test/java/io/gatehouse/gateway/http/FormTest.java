package io.gatehouse.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import java.util.List;
import org.junit.jupiter.api.Test;

class FormTest {
    @Test
    void onlyAnAmpersandSeparatesFields() {
        Form form = Form.parse("name=a;b+%C3%A9&name=second&empty=", "invalid_form");

        assertThat(form.fields()).containsOnlyKeys("name", "empty").containsEntry("name", List.of("a;b é", "second"));
        assertThat(form.first("absent")).isNull();
        assertThat(form.toString()).doesNotContain("second");
    }

    @Test
    void whatCannotBeReadWholeIsRefusedWithTheCallersCode() {
        for (String text : List.of("name=%zz", "a=&".repeat(1_000) + "last=1")) {
            assertThatThrownBy(() -> Form.parse(text, "invalid_request"))
                    .isInstanceOfSatisfying(
                            ApiException.class,
                            refusal -> assertThat(refusal.code()).isEqualTo("invalid_request"));
        }
    }
}
