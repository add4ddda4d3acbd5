package io.gatehouse.common.errors;

import com.fasterxml.jackson.annotation.JsonProperty;
import jakarta.validation.constraints.NotNull;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** An error of the OAuth 2.0 endpoints (RFC 6749, section 5.2), with our own finer {@code code} beside the RFC's. */
@Schema(description = "An error of the OAuth 2.0 endpoints.")
public record OAuthErrorBody(
        @Schema(description = "The standard OAuth error, such as `invalid_grant`.") @NotNull
        String error,

        @Schema(description = "A sentence that names the cause, in ASCII.") @NotNull @JsonProperty("error_description")
        String description,

        @Schema(description = "The platform's own stable code, which can be finer than `error`.") @NotNull
        String code) {

    private static final Set<String> RFC_CODES = Set.of(
            "invalid_client",
            "invalid_grant",
            "invalid_scope",
            "unauthorized_client",
            "unsupported_grant_type",
            "access_denied",
            "unsupported_response_type",
            "login_required",
            "consent_required",
            "request_not_supported",
            "request_uri_not_supported",
            "registration_not_supported");

    public static OAuthErrorBody of(ApiException refusal) {
        return new OAuthErrorBody(rfcCode(refusal), descriptionOf(refusal), refusal.code());
    }

    /** For an endpoint that takes an access token (RFC 6750, section 3.1). */
    static OAuthErrorBody ofResource(ApiException refusal) {
        String error = switch (refusal.status()) {
            case 401 -> "invalid_token";
            case 403 -> "insufficient_scope";
            default -> rfcCode(refusal);
        };
        return new OAuthErrorBody(error, descriptionOf(refusal), refusal.code());
    }

    /** The RFC allows only printable ASCII, less the quote and the backslash. */
    private static String descriptionOf(ApiException refusal) {
        return refusal.sentence().replace('"', '\'').replaceAll("[^ -\\[\\]-~]", "?");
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
