package io.gatehouse.common.keys;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.UserId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whom the gateway wants a JWT for: the subject token of its token exchange, as JSON.
 *
 * @param user the signed-in user, or with a key the user that the app acts for
 * @param scopes narrows the key's scopes, as for a partner's JWT that asked for fewer
 * @param needs with a key and a user, what the user's grants must cover
 */
public record TokenSubject(
        Purpose purpose,
        String role,
        @Nullable KeyRef key,
        @Nullable UserId user,
        @Nullable String did,
        @Nullable List<String> scopes,
        @Nullable Rights needs) {

    public static final String TYPE = "urn:gatehouse:token-type:subject";

    public enum Purpose {
        /** For our own services. Only these carry a role, so a team's service cannot turn its token on them. */
        CORE,
        TEAM_SERVICE,
        PARTNER
    }
}
