package io.gatehouse.system.leaks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.specification.RequestSpecification;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import java.util.UUID;

/** Stands in for GitHub on loopback: publishes a key of its own, and signs with it. */
public final class GitHub implements AutoCloseable {
    static final String KEY_ID = "Github-Public-Key-Identifier";
    static final String SIGNATURE = "Github-Public-Key-Signature";

    final String keyId = UUID.randomUUID().toString();
    final Receiver server;

    private final KeyPair pair = newPair();

    /** Where the shared stack looks for the keys. */
    public GitHub() {
        this(new Receiver(Stack.shared().port(78)));
    }

    GitHub(Receiver server) {
        this.server = server;
        publish();
    }

    /** Beside an entry that cannot be used. */
    void publish() {
        String pem = "-----BEGIN PUBLIC KEY-----\n%s\n-----END PUBLIC KEY-----\n"
                .formatted(Base64.getMimeEncoder(64, new byte[] {'\n'})
                        .encodeToString(pair.getPublic().getEncoded()));
        JsonArray keys = JsonArray.of(
                JsonObject.of("key_identifier", "odd", "key", "No key", "is_current", false),
                JsonObject.of("key_identifier", keyId, "key", pem, "is_current", true));
        server.replying(Reply.of(200, JsonObject.of("public_keys", keys).encode()));
    }

    RequestSpecification signed(String body) {
        return claiming(keyId, sign(body), body);
    }

    static RequestSpecification claiming(String keyId, String signature, String body) {
        return Api.anonymous()
                .header(KEY_ID, keyId)
                .header(SIGNATURE, signature)
                .body(body.getBytes(UTF_8));
    }

    String sign(String body) {
        try {
            Signature ecdsa = Signature.getInstance("SHA256withECDSA");
            ecdsa.initSign(pair.getPrivate());
            ecdsa.update(body.getBytes(UTF_8));
            return Base64.getEncoder().encodeToString(ecdsa.sign());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.close();
    }

    private static KeyPair newPair() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
