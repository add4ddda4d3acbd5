package io.gatehouse.common.auth;

import io.gatehouse.common.secrets.Secret;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The {@code Bearer} scheme of an {@code Authorization} header (RFC 6750, section 2.1). */
public final class Bearer {
    private static final String SCHEME = "Bearer ";

    private Bearer() {}

    /** Empty for another scheme, and where no token follows. */
    public static Optional<Secret> tokenIn(@Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return Optional.empty();
        }
        String token = header.substring(SCHEME.length()).strip();
        return token.isEmpty() ? Optional.empty() : Optional.of(new Secret(token));
    }

    public static String header(Secret token) {
        return SCHEME + token.reveal();
    }
}
