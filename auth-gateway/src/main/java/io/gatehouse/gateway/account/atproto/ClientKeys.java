package io.gatehouse.gateway.account.atproto;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.util.Base64URL;
import java.text.ParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The confidential client's ES256 keys. All are published, the first signs for new sessions, and each keeps its own. */
public final class ClientKeys {
    static final ClientKeys NONE = new ClientKeys(Map.of());
    private static final Pattern ENTRY = Pattern.compile("([\\w-]{1,32}):([\\w-]+)");

    private final Map<String, ECKey> keys;

    private ClientKeys(Map<String, ECKey> keys) {
        this.keys = keys;
    }

    /** Takes {@code id:key}, comma-separated, where a key is a private P-256 JWK in base64url. */
    public static ClientKeys parse(String setting) {
        Map<String, ECKey> keys = new LinkedHashMap<>();
        for (String entry : setting.split(",", -1)) {
            Matcher parts = ENTRY.matcher(entry.strip());
            if (!parts.matches() || keys.containsKey(parts.group(1))) {
                throw new IllegalArgumentException(
                        "must be a comma-separated list of id:key with distinct ids, as `gatehouse secrets` prints");
            }
            keys.put(parts.group(1), keyOf(parts.group(1), parts.group(2)));
        }
        return new ClientKeys(keys);
    }

    String currentId() {
        return keys.keySet().iterator().next();
    }

    Optional<ECKey> find(String id) {
        return Optional.ofNullable(keys.get(id));
    }

    Map<String, Object> published() {
        return new JWKSet(List.<JWK>copyOf(keys.values())).toJSONObject(/* publicKeysOnly= */ true);
    }

    private static ECKey keyOf(String id, String encoded) {
        try {
            ECKey key = new ECKey.Builder(ECKey.parse(new Base64URL(encoded).decodeToString()))
                    .keyID(id)
                    .keyUse(KeyUse.SIGNATURE)
                    .keyOperations(null)
                    .algorithm(JWSAlgorithm.ES256)
                    .build();
            if (halvesMatch(key)) {
                return key;
            }
        } catch (ParseException | JOSEException unusable) {
            // Reported below, without the parser's words, which may quote the key.
        }
        throw new IllegalArgumentException("has a key, \"" + id + "\", that is not a private P-256 JWK in base64url");
    }

    private static boolean halvesMatch(ECKey key) throws JOSEException {
        JWSObject probe = new JWSObject(new JWSHeader(JWSAlgorithm.ES256), new Payload("probe"));
        probe.sign(new ECDSASigner(key));
        return probe.verify(new ECDSAVerifier(key.toPublicJWK()));
    }
}
