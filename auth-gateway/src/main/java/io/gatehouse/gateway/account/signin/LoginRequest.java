package io.gatehouse.gateway.account.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.gateway.account.identity.PastedInput;
import io.gatehouse.gateway.http.Form;
import io.gatehouse.gateway.http.JsonBodies;
import io.vertx.core.buffer.Buffer;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /login}, as JSON or as a form.
 *
 * @param input a handle, a DID or the URL of a PDS
 * @param returnTo a path on this site
 */
public record LoginRequest(
        @Schema(required = true) @Nullable String input,
        @Nullable String returnTo) {
    /** By the body and not only its label, since curl labels JSON as a form unless told otherwise. */
    static boolean isForm(String contentType, Buffer body) {
        return contentType.toLowerCase(Locale.ROOT).startsWith(MediaType.APPLICATION_FORM_URLENCODED)
                && !body.toString().replace("\uFEFF", "").stripLeading().startsWith("{");
    }

    static LoginRequest ofForm(Buffer body) {
        Form form = Form.parse(body.toString(UTF_8), "invalid_form");
        return new LoginRequest(form.first("input"), form.first("returnTo"));
    }

    static LoginRequest ofJson(String contentType, Buffer body, ObjectMapper mapper) {
        try {
            return mapper.readValue(JsonBodies.normalise(contentType, body).getBytes(), LoginRequest.class);
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
    }

    SignInStart.Wish wish() {
        return new SignInStart.Wish(PastedInput.read("input", input), LocalPath.returnTo(returnTo));
    }
}
