package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.secrets.Secret;

/**
 * A community's account, signed in.
 *
 * @param pinned whether an operator named the PDS, in place of the DID document
 */
public record Login(String did, String pds, boolean pinned, Credentials credentials) {

    public record Credentials(Secret password, Secret accessToken, Secret refreshToken) {
        static Credentials of(Secret password, JsonNode session) {
            return new Credentials(password, token(session, "accessJwt"), token(session, "refreshJwt"));
        }

        private static Secret token(JsonNode session, String name) {
            String token = session.path(name).asText();
            if (!token.matches("[!-~]{1,8192}")) {
                throw XrpcAnswer.outage("The PDS answered a sign-in without " + name + ".");
            }
            return new Secret(token);
        }
    }

    Login renewedBy(JsonNode session) {
        return new Login(did, pds, pinned, Credentials.of(credentials.password(), session));
    }
}
