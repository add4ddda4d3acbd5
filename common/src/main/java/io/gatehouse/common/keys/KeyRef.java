package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Names a key without giving it away. A key's hash always leads to the same one. */
public record KeyRef(AppId appId, UUID keyId) {

    private static final UUID NO_KEY = new UUID(0, 0);

    /** The question that the gateway puts to token-service when it first meets a key. */
    public record Lookup(String sha256) {}

    /** The same for several. */
    public record Lookups(List<String> hashes) {}

    /** By their hashes. One that does not exist is left out. */
    public record Found(Map<String, KeyRef> keys) {}

    /** Stands for a public client, which has no key. It holds for as long as its app does. */
    public static KeyRef keyless(AppId app) {
        return new KeyRef(app, NO_KEY);
    }

    public boolean namesNoKey() {
        return keyId.equals(NO_KEY);
    }

    /** The key that a JWT was got with. */
    public static KeyRef in(JsonWebToken jwt) {
        return new KeyRef(new AppId(jwt.getClaim("client_id")), UUID.fromString(jwt.getClaim("key_id")));
    }
}
