package io.gatehouse.gateway.access;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.oauth.UserToken;
import java.util.Optional;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.jspecify.annotations.Nullable;

/** Who the gateway has found a request to be from. */
public sealed interface Visitor {

    record Guest() implements Visitor {}

    record User(SignedIn session) implements Visitor {}

    /** Has no session when the operator key was used. */
    record Operator(@Nullable SignedIn session) implements Visitor {}

    /** The rights are the key's, or fewer when it came with a JWT that asked for fewer. */
    record App(Decision decision, Rights rights, @Nullable JsonWebToken jwt) implements Visitor {

        /** The access token, if it came with one that acts for a user. */
        public Optional<JsonWebToken> userToken() {
            return Optional.ofNullable(jwt).filter(UserToken::is);
        }
    }
}
