package io.gatehouse.system.signin;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;

public final class Refusals {
    private Refusals() {}

    /** Checks the status and the code, and that the sentence names the cause. */
    public static void assertRefused(Response answer, int status, String code, String cause) {
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(status);
        assertThat(answer.<String>path("code")).as(answer.asString()).isEqualTo(code);
        assertThat(answer.<String>path("error")).contains(cause);
        assertThat(requireNonNullElse(answer.cookie("sid"), ""))
                .as("a new session")
                .isEmpty();
    }
}
