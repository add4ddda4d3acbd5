package io.gatehouse.gateway.account.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.input.JsonInput;
import io.gatehouse.common.input.RecordFields;
import io.gatehouse.gateway.account.identity.PastedInput;
import io.gatehouse.gateway.http.Form;
import io.gatehouse.gateway.http.JsonBodies;
import io.vertx.core.buffer.Buffer;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /login}, as JSON or as a form. */
public record LoginRequest(
        @Schema(required = true, description = "The user's handle or DID, or the URL of their PDS.") @Nullable
        String input,

        @Schema(description = "The path on this site to go to afterwards. Default: `/`.") @Nullable
        String returnTo,

        @Schema(enumeration = "login", description = "Asks the user's server for a fresh sign-in.") @Nullable
        String prompt) {
    /** By the body and not only its label, since curl labels JSON as a form unless told otherwise. */
    static boolean isForm(String contentType, Buffer body) {
        return contentType.toLowerCase(Locale.ROOT).startsWith(MediaType.APPLICATION_FORM_URLENCODED)
                && !body.toString().replace("\uFEFF", "").stripLeading().startsWith("{");
    }

    static LoginRequest ofForm(Buffer body, FieldNames names) {
        Form form = Form.parse(body.toString(UTF_8), "invalid_form");
        Map<String, List<String>> fields = names.read(
                form.fields().entrySet(), RecordFields.of(LoginRequest.class).keySet());
        Form known = new Form(fields);
        return new LoginRequest(known.first("input"), known.first("returnTo"), known.first("prompt"));
    }

    static LoginRequest ofJson(String contentType, Buffer body, ObjectMapper mapper, FieldNames names) {
        byte[] json = JsonBodies.normalise(contentType, body).getBytes();
        try {
            return mapper.treeToValue(JsonInput.read(mapper, json, LoginRequest.class, names), LoginRequest.class);
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
    }

    SignInStart.Wish wish() {
        if (prompt != null && !prompt.equals("login")) {
            throw ApiException.invalid("prompt", "can only be login");
        }
        return new SignInStart.Wish(PastedInput.read("input", input), LocalPath.returnTo(returnTo), prompt != null);
    }
}
