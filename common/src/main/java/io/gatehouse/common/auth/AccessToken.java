package io.gatehouse.common.auth;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;

/** The answer of the token endpoint (RFC 6749, section 5.1). */
public record AccessToken(
        @NotNull @JsonProperty("access_token") Secret token,
        @NotNull @JsonProperty("token_type") String type,
        @JsonProperty("expires_in") long expiresIn,
        @NotNull String scope) {

    public static final Duration LIFETIME = Duration.ofMinutes(5);

    public static AccessToken bearer(Secret token, String scope) {
        return new AccessToken(token, "Bearer", LIFETIME.toSeconds(), scope);
    }
}
