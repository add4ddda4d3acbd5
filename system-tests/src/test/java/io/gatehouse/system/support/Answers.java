package io.gatehouse.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.Base64;

/** Checks on an answer that show its body when they fail. */
public final class Answers {

    private Answers() {}

    public static JsonPath expect(int status, Response answer) {
        assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(status);
        return answer.jsonPath();
    }

    /** Returns the sentence that names the cause. */
    public static String refused(int status, String code, Response answer) {
        JsonPath error = expect(status, answer);
        assertThat(error.getString("code")).as(answer.asString()).isEqualTo(code);
        assertThat(error.getString("traceId")).isNotBlank();
        return error.getString("error");
    }

    /** Of a JWT, with or without its "Bearer". The signature is not checked. */
    public static JsonPath claimsOf(String jwt) {
        return JsonPath.from(new String(Base64.getUrlDecoder().decode(jwt.split("\\.", -1)[1]), UTF_8));
    }
}
