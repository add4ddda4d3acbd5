package io.gatehouse.common.errors;

import com.fasterxml.jackson.annotation.JsonProperty;
import jakarta.validation.constraints.NotNull;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** An error of the OAuth 2.0 endpoints (RFC 6749, section 5.2), with our own finer {@code code} beside the RFC's. */
@Schema(description = "An error of the OAuth 2.0 endpoints.")
public record OAuthErrorBody(
        @NotNull String error,
        @NotNull @JsonProperty("error_description") String description,
        @NotNull String code) {

    private static final Set<String> RFC_CODES =
            Set.of("invalid_client", "invalid_grant", "invalid_scope", "unauthorized_client", "unsupported_grant_type");

    static OAuthErrorBody of(ApiException refusal) {
        // The RFC allows only printable ASCII here, less the quote and the backslash.
        String description = refusal.sentence().replace('"', '\'').replaceAll("[^ -\\[\\]-~]", "?");
        return new OAuthErrorBody(rfcCode(refusal), description, refusal.code());
    }

    private static String rfcCode(ApiException refusal) {
        if (RFC_CODES.contains(refusal.code())) {
            return refusal.code();
        }
        return switch (refusal.status()) {
            case 401 -> "invalid_client";
            case 403 -> "unauthorized_client";
            case 429, 503 -> "temporarily_unavailable";
            case 500 -> "server_error";
            default -> "invalid_request";
        };
    }
}
