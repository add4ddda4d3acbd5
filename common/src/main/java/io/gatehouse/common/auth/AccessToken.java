package io.gatehouse.common.auth;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The answer of the token endpoint (RFC 6749, section 5.1, and OpenID Connect Core, section 3.1.3.3). */
public record AccessToken(
        @Schema(description = "A JWT, to send in `Authorization: Bearer`.") @NotNull @JsonProperty("access_token")
        Secret token,

        @Schema(description = "Always `Bearer`.") @NotNull @JsonProperty("token_type")
        String type,

        @Schema(description = "The seconds until it expires: 300, or fewer if the key ends sooner.")
        @JsonProperty("expires_in")
        long expiresIn,

        @Schema(description = "The rights that it has, separated by spaces. They can be fewer than were asked for.")
        @NotNull
        String scope,

        @Schema(description = "Gives the next tokens, once. Only if the user granted `offline_access`.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @JsonProperty("refresh_token")
        @Nullable
        Secret refreshToken,

        @Schema(description = "A JWT that says who the user is. Only if they granted `openid`.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @JsonProperty("id_token")
        @Nullable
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
