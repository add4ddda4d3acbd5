package io.gatehouse.token.oauth;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import org.jspecify.annotations.Nullable;

/** The {@code token} of an introspection or a revocation. */
final class TokenParameter {

    private TokenParameter() {}

    static Secret require(@Nullable String token) {
        if (token == null || token.isBlank()) {
            throw ApiException.invalid("token", "is missing");
        }
        return new Secret(token.strip());
    }
}
