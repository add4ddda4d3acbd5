package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.util.UUID;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Names a key without giving it away. A key's hash always leads to the same one. */
public record KeyRef(AppId appId, UUID keyId) {

    /** The question that the gateway puts to token-service when it first meets a key. */
    public record Lookup(String sha256) {}

    /** The key that a JWT was got with. */
    public static KeyRef in(JsonWebToken jwt) {
        return new KeyRef(new AppId(jwt.getClaim("client_id")), UUID.fromString(jwt.getClaim("key_id")));
    }
}
