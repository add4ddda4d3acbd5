package io.gatehouse.gateway.leaks;

import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Base64;

/**
 * Checks that GitHub sent a body: ECDSA with SHA-256 over its bytes as they came, in DER and base64.
 * https://docs.github.com/code-security/secret-scanning/secret-scanning-partner-program
 */
@Singleton
class GitHubSignatures {

    private static final String KEY_ID = "Github-Public-Key-Identifier";
    private static final String SIGNATURE = "Github-Public-Key-Signature";

    private final GitHubKeys keys;

    GitHubSignatures(GitHubKeys keys) {
        this.keys = keys;
    }

    Uni<Void> verify(MultiMap headers, Buffer body) {
        keys.requireConfigured();
        String keyId = headers.get(KEY_ID);
        String signature = headers.get(SIGNATURE);
        if (keyId == null || signature == null) {
            throw refusal("The request needs the headers " + KEY_ID + " and " + SIGNATURE + ".");
        }
        return keys.find(keyId)
                .map(key -> key.orElseThrow(() -> refusal(KEY_ID + " names no key that GitHub has published.")))
                .invoke(key -> {
                    if (!holds(signature, key, body)) {
                        throw refusal(SIGNATURE + " is not that key's signature of this body.");
                    }
                })
                .replaceWithVoid();
    }

    private static boolean holds(String signature, PublicKey key, Buffer body) {
        try {
            Signature ecdsa = Signature.getInstance("SHA256withECDSA");
            ecdsa.initVerify(key);
            ecdsa.update(body.getBytes());
            return ecdsa.verify(Base64.getDecoder().decode(signature));
        } catch (GeneralSecurityException | IllegalArgumentException malformed) {
            return false;
        }
    }

    private static ApiException refusal(String why) {
        return ApiException.unauthorized("invalid_signature", why);
    }
}
