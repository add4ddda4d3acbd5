package io.gatehouse.gateway.leaks;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.logging.Log;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** Reads the document in which GitHub lists its keys, each as PEM. */
final class GitHubKeyList {

    private GitHubKeyList() {}

    /** By their ids. A key of another kind does not spoil the rest, but a list with no usable key is a fault. */
    static Map<String, PublicKey> keysIn(JsonNode document) {
        Map<String, PublicKey> keys = new HashMap<>();
        for (JsonNode listed : document.path("public_keys")) {
            try {
                keys.put(
                        listed.required("key_identifier").asText(),
                        fromPem(listed.required("key").asText()));
            } catch (GeneralSecurityException | IllegalArgumentException unusable) {
                Log.warn("GitHub's list of keys has an entry that is no ECDSA key with an id. It is passed over.");
            }
        }
        if (keys.isEmpty()) {
            throw new IllegalStateException("The answer lists no usable key.");
        }
        return Map.copyOf(keys);
    }

    private static PublicKey fromPem(String pem) throws GeneralSecurityException {
        byte[] der = Base64.getMimeDecoder().decode(pem.replaceAll("-----(BEGIN|END) PUBLIC KEY-----", ""));
        return KeyFactory.getInstance("EC").generatePublic(new X509EncodedKeySpec(der));
    }
}
