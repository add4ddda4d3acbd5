package io.gatehouse.common.secrets;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Encrypts what we must be able to read back, with AES-256-GCM, as {@code keyId:base64url(nonce, ciphertext)}. The
 * first key encrypts and every key decrypts, so the ring rotates by putting a new key in front.
 */
public final class KeyRing {

    private static final Pattern ENTRY = Pattern.compile("([\\w-]{1,32}):([A-Za-z0-9+/]{43})=?");
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final Map<String, SecretKey> keys;
    private final String currentId;

    private KeyRing(Map<String, SecretKey> keys) {
        this.keys = keys;
        this.currentId = keys.keySet().iterator().next();
    }

    public static KeyRing parse(String setting) {
        Map<String, SecretKey> keys = new LinkedHashMap<>();
        for (String entry : setting.split(",", -1)) {
            Matcher parts = ENTRY.matcher(entry.strip());
            if (!parts.matches() || keys.containsKey(parts.group(1))) {
                throw new IllegalArgumentException(
                        "must be a comma-separated list of id:key, with distinct ids and keys of 32 bytes in base64");
            }
            keys.put(parts.group(1), new SecretKeySpec(Base64.getDecoder().decode(parts.group(2)), "AES"));
        }
        return new KeyRing(keys);
    }

    /** The place says where the result is kept, such as a row's id: a copy put anywhere else will not open. */
    public String seal(Secret secret, String place) {
        byte[] nonce = Secret.randomBytes(NONCE_BYTES);
        byte[] sealed = apply(
                Cipher.ENCRYPT_MODE, currentId, nonce, place, secret.reveal().getBytes(UTF_8));
        byte[] both = ByteBuffer.allocate(NONCE_BYTES + sealed.length)
                .put(nonce)
                .put(sealed)
                .array();
        return currentId + ":" + Base64.getUrlEncoder().withoutPadding().encodeToString(both);
    }

    public Secret open(String sealed, String place) {
        int colon = sealed.indexOf(':');
        byte[] both = Base64.getUrlDecoder().decode(sealed.substring(colon + 1));
        byte[] nonce = Arrays.copyOf(both, NONCE_BYTES);
        byte[] ciphertext = Arrays.copyOfRange(both, NONCE_BYTES, both.length);
        return new Secret(
                new String(apply(Cipher.DECRYPT_MODE, sealed.substring(0, colon), nonce, place, ciphertext), UTF_8));
    }

    String currentId() {
        return currentId;
    }

    List<String> olderIds() {
        return keys.keySet().stream().skip(1).toList();
    }

    private byte[] apply(int mode, String keyId, byte[] nonce, String place, byte[] input) {
        SecretKey key = keys.get(keyId);
        if (key == null) {
            throw new IllegalStateException(
                    "GATEHOUSE_ENCRYPTION_KEYS lacks the key \"" + keyId + "\", which stored data needs.");
        }
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
            cipher.updateAAD(place.getBytes(UTF_8));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException fault) {
            throw new IllegalStateException(
                    "The encryption key \"" + keyId + "\" does not fit the stored data.", fault);
        }
    }
}
