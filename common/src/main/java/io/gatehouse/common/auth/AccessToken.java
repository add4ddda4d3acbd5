package io.gatehouse.common.auth;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The answer of the token endpoint (RFC 6749, section 5.1, and OpenID Connect Core, section 3.1.3.3). */
public record AccessToken(
        @NotNull @JsonProperty("access_token") Secret token,
        @NotNull @JsonProperty("token_type") String type,
        @JsonProperty("expires_in") long expiresIn,
        @NotNull String scope,

        @JsonInclude(JsonInclude.Include.NON_NULL) @JsonProperty("refresh_token") @Nullable
        Secret refreshToken,

        @JsonInclude(JsonInclude.Include.NON_NULL) @JsonProperty("id_token") @Nullable
        Secret idToken) {

    public static final Duration LIFETIME = Duration.ofMinutes(5);

    public static AccessToken bearer(Secret token, String scope, Instant now, Instant expiry) {
        return new AccessToken(
                token, "Bearer", Math.max(0, Duration.between(now, expiry).toSeconds()), scope, null, null);
    }

    public AccessToken with(@Nullable Secret refresh, @Nullable Secret id) {
        return new AccessToken(token, type, expiresIn, scope, refresh, id);
    }

    /** When a JWT that is issued now expires: never after the key that it was got with. */
    public static Instant expiry(Instant now, @Nullable Instant ofKey) {
        Instant usual = now.plus(LIFETIME);
        return ofKey != null && ofKey.isBefore(usual) ? ofKey : usual;
    }
}
