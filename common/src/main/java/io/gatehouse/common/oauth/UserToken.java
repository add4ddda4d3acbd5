package io.gatehouse.common.oauth;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.keys.KeyRef;
import java.util.UUID;
import org.eclipse.microprofile.jwt.JsonWebToken;

/**
 * An access token that acts for a user. The gateway trades it for the JWT that goes on with a request.
 *
 * @param needs what the user's grants must cover
 */
public record UserToken(KeyRef key, UUID authorization, String tokenId, Rights rights, Rights needs) {
    /** In place of {@code subject_token}, so that an older token-service refuses it. */
    public static final String PARAMETER = "user_token";

    public static final String AUTHORIZATION_CLAIM = "authorization_id";
    /** The code with which the trade is refused once the token no longer holds. */
    public static final String ENDED = "authorization_ended";

    public static boolean is(JsonWebToken jwt) {
        return jwt.containsClaim(AUTHORIZATION_CLAIM);
    }

    public static UserToken in(JsonWebToken jwt, Rights needs) {
        return new UserToken(
                KeyRef.in(jwt),
                UUID.fromString(jwt.getClaim(AUTHORIZATION_CLAIM)),
                jwt.getTokenID(),
                Caller.rightsIn(jwt),
                needs);
    }
}
