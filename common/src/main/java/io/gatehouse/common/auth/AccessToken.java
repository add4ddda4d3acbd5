package io.gatehouse.common.auth;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The answer of the token endpoint (RFC 6749, section 5.1). */
public record AccessToken(
        @NotNull @JsonProperty("access_token") Secret token,
        @NotNull @JsonProperty("token_type") String type,
        @JsonProperty("expires_in") long expiresIn,
        @NotNull String scope) {

    public static final Duration LIFETIME = Duration.ofMinutes(5);

    public static AccessToken bearer(Secret token, String scope, Instant now, Instant expiry) {
        return new AccessToken(
                token, "Bearer", Math.max(0, Duration.between(now, expiry).toSeconds()), scope);
    }

    /** When a JWT that is issued now expires: never after the key that it was got with. */
    public static Instant expiry(Instant now, @Nullable Instant ofKey) {
        Instant usual = now.plus(LIFETIME);
        return ofKey != null && ofKey.isBefore(usual) ? ofKey : usual;
    }
}
