package io.gatehouse.common.errors;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code WWW-Authenticate} header of a refusal (RFC 6749, section 5.2, and RFC 6750, section 3). */
final class Challenges {
    private static final String REALM = " realm=\"gatehouse\"";
    private static final Set<String> TOO_FEW_RIGHTS =
            Set.of("missing_scopes", "missing_capabilities", "missing_delegated_grant", "not_for_user_tokens");

    private Challenges() {}

    /** Only one who has sent a bearer token is told what is wrong with it. */
    static Optional<String> to(ApiException refusal, @Nullable String authorization, boolean takesClientSecret) {
        boolean byBearer = authorization != null && authorization.regionMatches(true, 0, "Bearer ", 0, 7);
        if (refusal.status() == 401) {
            return Optional.of(byBearer ? bearer("invalid_token") : (takesClientSecret ? "Basic" : "Bearer") + REALM);
        }
        return byBearer && TOO_FEW_RIGHTS.contains(refusal.code())
                ? Optional.of(bearer("insufficient_scope"))
                : Optional.empty();
    }

    private static String bearer(String error) {
        return "Bearer" + REALM + ", error=\"" + error + "\"";
    }
}
