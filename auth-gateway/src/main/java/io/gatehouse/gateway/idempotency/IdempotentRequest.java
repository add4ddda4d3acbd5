package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.http.RequestPath;
import io.vertx.core.http.HttpServerRequest;
import java.util.Base64;
import java.util.HexFormat;

/** What makes one request the repeat of another: its caller, its method and path, and its {@link IdempotencyKey}. */
public record IdempotentRequest(IdempotencyKey key, String caller, String target) {

    public static IdempotentRequest of(IdempotencyKey key, String caller, HttpServerRequest request, RequestPath path) {
        return new IdempotentRequest(key, caller, request.method() + " " + path.segments());
    }

    /** Each key is a caller of its own, or a narrow one could be given a wide one's answer. */
    public static String callerOf(KeyRef key) {
        return "key " + key.appId() + " " + key.keyId();
    }

    String id() {
        return hashFor("id");
    }

    /** Nothing that we store gives this, so even with the key ring an answer opens only for whoever can repeat it. */
    KeyRing cipher() {
        return KeyRing.parse(
                "request:" + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hashFor("cipher"))));
    }

    private String hashFor(String purpose) {
        return new Secret(String.join("\n", purpose, caller, target, key.value().reveal())).sha256();
    }
}
