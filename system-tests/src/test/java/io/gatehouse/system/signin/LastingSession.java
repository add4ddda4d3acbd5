package io.gatehouse.system.signin;

import java.util.Map;

/**
 * A user whose session can be resumed in any later year. The reference PDS would have ended it after two weeks, so
 * this one is a mock. Its port is in the user's DID.
 */
public final class LastingSession implements AutoCloseable {
    private static final String REFRESH_TOKEN = "kept-since-the-release";

    private final MockServer pds;

    public LastingSession(int port) {
        pds = new MockServer(port);
    }

    /** Gives the cookies. */
    public Map<String, String> signIn() {
        return Map.copyOf(new Browser().signIn(pds).cookies());
    }

    /** The same, for a session whose first use has to refresh its tokens. */
    public Map<String, String> signInForLater() {
        pds.issuer.tokenFields = Map.of("expires_in", 0, "refresh_token", REFRESH_TOKEN);
        return signIn();
    }

    /** From now on, only the refresh token of such a session is accepted. */
    public LastingSession resumed() {
        Map<String, ?> tokens = Map.of(
                "token_type", "DPoP", "access_token", "new", "expires_in", 3600, "scope", "atproto", "sub", pds.did());
        pds.overrides.put(
                "/token",
                request -> request.text().contains("refresh_token=" + REFRESH_TOKEN)
                        ? MockServer.json(200, tokens).withHeader("DPoP-Nonce", "any")
                        : MockServer.json(400, Map.of("error", "invalid_grant")));
        return this;
    }

    public boolean wasRefreshed() {
        return !pds.requestsTo("/token").isEmpty();
    }

    @Override
    public void close() {
        pds.close();
    }
}
